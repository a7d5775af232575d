package rebateadvisor.app.broker;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.List;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.protocol.Errors;
import org.apache.kafka.common.requests.AbstractResponse;
import org.apache.kafka.common.requests.RequestHeader;
import org.apache.kafka.common.requests.WriteTxnMarkersRequest;
import org.apache.kafka.common.requests.WriteTxnMarkersRequest.TxnMarkerEntry;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.Utils;

/** Ends a transaction on one partition, as a coordinator does. The admin client can only abort. */
final class MarkerWriter {
  private static final int TIMEOUT_MILLIS = 120_000;

  private MarkerWriter() {}

  /** Waits for the partition to have a leader, and for its offsets to be loaded. */
  static void write(String host, int port, TxnMarkerEntry marker) throws IOException {
    long startMillis = Time.SYSTEM.hiResClockMs();
    for (Errors error; (error = send(host, port, marker)) != Errors.NONE; ) {
      if (!(error.exception() instanceof RetriableException)
          || Time.SYSTEM.hiResClockMs() - startMillis > TIMEOUT_MILLIS) {
        throw new IOException(
            "cannot end the transaction left open in " + marker.partitions(), error.exception());
      }
      Time.SYSTEM.sleep(100);
    }
  }

  private static Errors send(String host, int port, TxnMarkerEntry marker) throws IOException {
    WriteTxnMarkersRequest request = new WriteTxnMarkersRequest.Builder(List.of(marker)).build();
    RequestHeader header = new RequestHeader(request.apiKey(), request.version(), "repair", 0);
    byte[] bytes = Utils.toArray(request.serializeWithHeader(header));
    try (Socket socket = new Socket(host, port)) {
      socket.setSoTimeout(TIMEOUT_MILLIS);
      DataOutputStream out = new DataOutputStream(socket.getOutputStream());
      out.writeInt(bytes.length);
      out.write(bytes);
      DataInputStream in = new DataInputStream(socket.getInputStream());
      byte[] answer = new byte[in.readInt()];
      in.readFully(answer);
      AbstractResponse response = AbstractResponse.parseResponse(ByteBuffer.wrap(answer), header);
      return response.errorCounts().keySet().iterator().next();
    }
  }
}
