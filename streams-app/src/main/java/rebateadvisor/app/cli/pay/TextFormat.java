package rebateadvisor.app.cli.pay;

/** The forms of a command's output. */
enum TextFormat {
  TABLE,
  CSV,
  JSON
}
