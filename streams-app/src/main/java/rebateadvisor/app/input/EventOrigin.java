package rebateadvisor.app.input;

/** Where an event is in its input topic. */
public record EventOrigin(int partition, long offset) {}
