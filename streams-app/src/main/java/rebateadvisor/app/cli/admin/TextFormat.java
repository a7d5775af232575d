package rebateadvisor.app.cli.admin;

/** The forms of a command's output. */
enum TextFormat {
  TABLE,
  CSV,
  JSON
}
