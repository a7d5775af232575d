package rebateadvisor.app.gateway.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rebateadvisor.solver.model.InvalidInputException;

class SessionFileTest {
  private static final String SESSION =
      "[SESSION]\nBeginString=FIX.4.4\nSenderCompID=A\nTargetCompID=B\nConnectionType=initiator\n";

  @TempDir Path directory;

  private SessionFile read(String keys) throws IOException {
    return SessionFile.read(
        Files.writeString(directory.resolve("venue.cfg"), SESSION + keys + "\n"),
        Map.of("SECRET", "open$esame"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "BeginString=FIXT.1.1|must be FIX.4.2 or FIX.4.4, but is FIXT.1.1",
        "LogonPasword=x|unknown key LogonPasword; did you mean LogonPassword?",
        "SocketUseSsl=Y|did you mean SocketUseSSL?",
        "Makers=MM1,MM2 # ours|no comment",
        "MakerTag=Account|must be a tag's number, but is Account",
        "Makers=A:MM1,A:MM2|with no value twice",
        "SocketUseSSL=Y|SocketTrustStore of session FIX.4.4:A->B must be a readable file",
        "LogonPassword=${OTHER}|the environment variable OTHER is not set"
      })
  void aBadKeyIsNamed(String key, String message) {
    assertThatThrownBy(() -> read(key))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void anAcceptorListensOnLoopbackUnlessToldOtherwise() throws Exception {
    SessionFile file = read("ConnectionType=acceptor");
    assertThat(file.settings().getString(file.sessions().get(0).id(), "SocketAcceptAddress"))
        .isEqualTo("127.0.0.1");
  }

  @Test
  void passwordsComeFromTheEnvironmentAndAreHidden() throws Exception {
    assertThat(
            read("LogonTag=554=${SECRET}")
                .secrets()
                .hide("open$esame 35=A\u0001925=new\u0001553=me (Hexdump: 6F 70)"))
        .isEqualTo("*** 35=A|925=***|553=me (...)");
  }

  @Test
  void theDeployedExampleIsASessionFile() throws Exception {
    String example = Files.readString(Path.of("../deploy/fix-gateway/sessions.cfg"));
    Path store = Files.createFile(directory.resolve("venue.jks"));
    Path file =
        Files.writeString(
            directory.resolve("sessions.cfg"),
            example.replace("/etc/rebate/fix/venue.jks", store.toString()));
    assertThat(
            SessionFile.read(file, Map.of("FIX_PASSWORD", "a", "FIX_STORE_PASSWORD", "b"))
                .sessions())
        .singleElement()
        .satisfies(session -> assertThat(session.dialect().makers()).containsEntry("ACC1", "MM1"));
  }

  @Test
  void aFileFromNotepadWithSpacesIsRead() throws Exception {
    Path file =
        Files.writeString(
            directory.resolve("venue.cfg"),
            "\uFEFF"
                + (SESSION + "SocketConnectHost1=b\n").replace("=", " = ").replace("\n", "\r\n"));

    assertThat(SessionFile.read(file, Map.of()).sessions())
        .map(SessionTerms::name)
        .containsExactly("FIX.4.4:A->B");
  }
}
