package rebateadvisor.app.models.drift;

import java.io.IOException;
import java.util.List;
import rebateadvisor.app.config.DriftSettings;
import rebateadvisor.solver.calibration.Counts;
import rebateadvisor.solver.internal.state.StateCodec;
import rebateadvisor.solver.model.Model;

/** Compares the spreads' behaviour with the served model's, in the form that its method has. */
sealed interface SpreadWatch permits JumpWatch, ShareWatch {
  static SpreadWatch of(Model served, DriftSettings settings) {
    return served.averaged() ? new ShareWatch(served, settings) : new JumpWatch(served, settings);
  }

  /** Takes the counts since the last check, and all that are remembered. */
  void update(Counts latest, Counts remembered);

  double score();

  List<String> findings();

  /** A watch that works from the remembered counts alone stores nothing. */
  default void transfer(StateCodec codec) throws IOException {}
}
