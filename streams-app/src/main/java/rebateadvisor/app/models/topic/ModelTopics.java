package rebateadvisor.app.models.topic;

import rebateadvisor.app.kafka.Topic;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.models.ModelCommand;
import rebateadvisor.app.models.ModelEntry;

/** The records that change models, with their types. Both are keyed by book. */
public final class ModelTopics {
  public static final Topic<ModelEntry> MODELS =
      Topic.json(Topics.MODELS, ModelEntry::book, ModelEntry.FORMAT);
  public static final Topic<ModelCommand> COMMANDS =
      Topic.json(Topics.COMMANDS, ModelCommand::book, ModelCommand.FORMAT);

  private ModelTopics() {}
}
