package rebateadvisor.app.service;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.paritytrading.philadelphia.FIXConfig;
import com.paritytrading.philadelphia.FIXConnection;
import com.paritytrading.philadelphia.FIXConnectionStatusListener;
import com.paritytrading.philadelphia.FIXMessage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.channels.GatheringByteChannel;
import java.nio.channels.ReadableByteChannel;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.gateway.FixFields;
import rebateadvisor.app.gateway.FixTag;

/**
 * A venue's end of a drop copy, on Philadelphia. It keeps its reports and sends them again when
 * asked, which Philadelphia leaves to its user. It works only while a test calls it.
 */
final class FixVenue implements AutoCloseable, FIXConnectionStatusListener {
  private static final Pattern FRAME = Pattern.compile("(?s).*?\\x0110=\\d{3}\\x01");
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuuMMdd-HH:mm:ss.SSS", Locale.ROOT).withZone(ZoneOffset.UTC);

  private record Report(String type, String fields, long sentMillis) {}

  private final String version;
  private final Map<Long, Report> sent = new HashMap<>();
  private final StringBuilder unread = new StringBuilder();
  private @Nullable Socket socket;
  private @Nullable FIXConnection connection;
  private long nextOut = 1;
  private long lastIn;
  private boolean answersLogon;
  long nowMillis = Fixtures.OPEN_SECONDS * 1000;
  boolean loggedOn;
  int resentReports;

  FixVenue(String version) {
    this.version = version;
  }

  long nextOut() {
    return nextOut;
  }

  /** Takes a connection that the gateway made, and waits for its logon. */
  void accept(Socket accepted) throws IOException {
    attach(accepted);
    answersLogon = true;
    until(() -> loggedOn);
  }

  /** Logs on to a gateway that accepts, and says whether it was let in. */
  boolean logOn(Socket connected, String fields) throws IOException {
    attach(connected);
    answersLogon = false;
    write(nextOut++, new Report("A", "98=0|108=300|" + fields, nowMillis), false);
    until(() -> loggedOn || connection == null);
    return loggedOn;
  }

  /** Fields are written {@code 37=1|17=2}. It is kept for a resend even if nobody is connected. */
  void report(String type, String fields) {
    Report report =
        new Report(type, fields + "|60=" + TIME.format(Instant.ofEpochMilli(nowMillis)), nowMillis);
    sent.put(nextOut, report);
    write(nextOut++, report, false);
  }

  /** Sends an earlier report again, as a PossDup under a new number. */
  void repeat(long sequence) {
    Report report = requireNonNull(sent.get(sequence));
    sent.put(nextOut, report);
    write(nextOut++, report, true);
  }

  void until(Callable<Boolean> done) {
    await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(10))
        .atMost(TopicReader.PATIENCE)
        .until(
            () -> {
              read();
              return done.call();
            });
  }

  private void attach(Socket opened) throws IOException {
    close();
    socket = opened;
    opened.setSoTimeout(2);
    opened.setTcpNoDelay(true);
    FIXConfig config =
        FIXConfig.newBuilder()
            .setFieldCapacity(512)
            .setBeginString(version)
            .setSenderCompID("VENUE")
            .setTargetCompID("REBATES")
            .setHeartBtInt(300)
            .build();
    Wire wire = new Wire(opened);
    connection =
        new FIXConnection(
            wire,
            wire,
            config,
            message -> {
              throw new AssertionError("a drop copy is one way, but got " + message);
            },
            this,
            nowMillis);
  }

  private void read() {
    try {
      byte[] bytes = new byte[4096];
      int count = socket == null ? 0 : socket.getInputStream().read(bytes);
      if (count < 0) {
        close();
        return;
      }
      unread.append(new String(bytes, 0, count, ISO_8859_1));
      for (Matcher frame = FRAME.matcher(unread);
          connection != null && frame.lookingAt();
          frame = FRAME.matcher(unread)) {
        FixFields message = FixFields.parse(frame.group());
        long sequence = Long.parseLong(requireNonNull(message.find(FixTag.MSG_SEQ_NUM)));
        assertThat(sequence).as("the gateway never uses a number twice").isGreaterThan(lastIn);
        lastIn = sequence;
        if (message.is(FixTag.MSG_TYPE, "2")) {
          unread.delete(0, frame.end());
          resend(Long.parseLong(requireNonNull(message.find(7))));
        } else {
          FIXConnection open = connection;
          open.setInMsgSeqNum(sequence);
          open.setOutMsgSeqNum(nextOut);
          open.receive();
          nextOut = Math.max(nextOut, open.getOutMsgSeqNum());
        }
      }
    } catch (SocketTimeoutException quiet) {
      // Nothing has come.
    } catch (IOException gone) {
      close();
    }
  }

  private void resend(long first) {
    for (long sequence = first; sequence < nextOut; sequence++) {
      resentReports += sent.containsKey(sequence) ? 1 : 0;
      write(
          sequence,
          sent.getOrDefault(sequence, new Report("4", "123=Y|36=" + (sequence + 1), nowMillis)),
          true);
    }
  }

  private void write(long sequence, Report report, boolean again) {
    FIXConnection open = connection;
    if (open == null) {
      return;
    }
    open.setCurrentTimeMillis(nowMillis);
    open.setOutMsgSeqNum(sequence);
    FIXMessage message = open.create();
    open.prepare(message, report.type);
    String header =
        again ? "43=Y|122=" + TIME.format(Instant.ofEpochMilli(report.sentMillis)) + "|" : "";
    for (String field : (header + report.fields).split("\\|", -1)) {
      int equals = field.indexOf('=');
      message
          .addField(Integer.parseInt(field.substring(0, equals)))
          .setString(field.substring(equals + 1));
    }
    try {
      open.send(message);
    } catch (IOException gone) {
      close();
    }
  }

  @Override
  public void logon(FIXConnection open, FIXMessage message) throws IOException {
    if (answersLogon) {
      open.sendLogon(false);
    }
    loggedOn = true;
  }

  @Override
  public void logout(FIXConnection open, FIXMessage message) throws IOException {
    if (loggedOn) {
      open.sendLogout();
    }
    close();
  }

  @Override
  public void reject(FIXConnection open, FIXMessage message) {
    throw new AssertionError("the gateway rejected a message: " + message);
  }

  @Override
  public void tooLowMsgSeqNum(FIXConnection open, long received, long expected) {
    throw new AssertionError("the gateway sent " + received + " for " + expected);
  }

  @Override
  public void sequenceReset(FIXConnection open) {
    throw new AssertionError("the gateway reset its numbers");
  }

  @Override
  public void close(FIXConnection open, String why) {
    throw new AssertionError(why);
  }

  @Override
  public void close() {
    try {
      if (socket != null) {
        socket.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    socket = null;
    connection = null;
    loggedOn = false;
    unread.setLength(0);
  }

  /** A socket, perhaps of TLS, as Philadelphia's channel. Each read gives one whole message. */
  private final class Wire implements ReadableByteChannel, GatheringByteChannel {
    private final Socket peer;

    Wire(Socket peer) {
      this.peer = peer;
    }

    @Override
    public int read(ByteBuffer into) {
      Matcher frame = FRAME.matcher(unread);
      int length = frame.lookingAt() ? frame.end() : 0;
      into.put(unread.substring(0, length).getBytes(ISO_8859_1));
      unread.delete(0, length);
      return length;
    }

    @Override
    public int write(ByteBuffer from) throws IOException {
      byte[] bytes = new byte[from.remaining()];
      from.get(bytes);
      peer.getOutputStream().write(bytes);
      return bytes.length;
    }

    @Override
    public long write(ByteBuffer[] buffers, int offset, int length) throws IOException {
      long written = 0;
      for (int i = offset; i < offset + length; i++) {
        written += write(buffers[i]);
      }
      return written;
    }

    @Override
    public long write(ByteBuffer[] buffers) throws IOException {
      return write(buffers, 0, buffers.length);
    }

    @Override
    public boolean isOpen() {
      return !peer.isClosed();
    }

    @Override
    public void close() throws IOException {
      peer.close();
    }
  }
}
