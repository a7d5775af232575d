package rebateadvisor.app.web;

/**
 * An answer that is a CSV file.
 *
 * @param fileName goes into a header, so it must not be a user's text
 */
record Download(String fileName, String text) {}
