package io.aloha.bench.workload;

import io.aloha.bench.load.ReplySummary;
import io.aloha.bench.load.RequestBuffer;
import io.aloha.bench.load.RespLoadClient;
import io.aloha.bench.load.SqlLoadClient;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Interactive transactions in the style of Retwis. The client reads counters, adds one to each
 * itself, and writes them back along with some posts, so a lost update shows in the counters.
 */
public final class RetwisWorkload {
  private static final int MOST_READS = 10;
  private static final int POSTS = 2;
  private static final double SKEW = 0.75;
  private static final byte[] MULTI = RequestBuffer.head(0, "MULTI");
  private static final byte[] EXEC = RequestBuffer.head(0, "EXEC");
  private static final byte[][] WATCH = heads("WATCH");
  private static final byte[][] MGET = heads("MGET");
  private static final byte[][] MSET = heads("MSET");

  private final CounterDataSet counters;
  private final double spread;
  private final SplittableRandom seeds = new SplittableRandom(3);

  public RetwisWorkload(CounterDataSet counters) {
    this.counters = counters;
    spread = Math.pow(counters.count() + 1, 1 - SKEW) - 1;
  }

  private static byte[][] heads(String command) {
    return IntStream.rangeClosed(0, MOST_READS)
        .mapToObj(arguments -> RequestBuffer.head(arguments, command))
        .toArray(byte[][]::new);
  }

  /** One transaction at a time. Its posts' keys follow its counters in {@code chosen}. */
  private class Choice {
    final SplittableRandom random = seeds.split();
    final int[] chosen = new int[MOST_READS];
    int reads;
    int posts;
    boolean writes;

    void draw() {
      int percent = random.nextInt(100);
      writes = percent < 50;
      if (percent < 5) { // Add a user.
        reads = 1;
        posts = POSTS;
      } else if (percent < 20) { // Follow.
        reads = 2;
        posts = 0;
      } else if (writes) { // Post.
        reads = 3;
        posts = POSTS;
      } else { // Load a timeline.
        reads = random.nextInt(1, MOST_READS + 1);
        posts = 0;
      }
      for (int at = 0; at < reads + posts; at++) {
        do {
          // The inverse of the continuous Zipf distribution.
          double rank = Math.pow(spread * random.nextDouble() + 1, 1 / (1 - SKEW));
          chosen[at] = Math.min((int) rank, counters.count()) - 1;
        } while (TenKeysWorkload.isRepeated(chosen, at));
      }
    }
  }

  /** Reads under {@code WATCH}, writes in a block, and starts over if that is voided. */
  public RespLoadClient client() {
    return new Watcher();
  }

  private final class Watcher extends Choice implements RespLoadClient {
    private boolean committing;

    @Override
    public int begin(int slot, RequestBuffer out) {
      draw();
      return read(out);
    }

    private int read(RequestBuffer out) {
      committing = false;
      if (writes) {
        send(WATCH[reads], out);
      }
      send(MGET[reads], out);
      return writes ? 2 : 1;
    }

    private void send(byte[] head, RequestBuffer out) {
      out.encoded(head);
      for (int at = 0; at < reads; at++) {
        out.word(CounterDataSet.key(chosen[at]));
      }
    }

    @Override
    public int answered(int slot, ReplySummary answer, RequestBuffer out) {
      if (!committing) {
        answer.require(reads, writes ? 1 : 0);
        return writes ? write(answer, out) : 0;
      }
      if (answer.isVoided()) {
        return read(out);
      }
      answer.require(0, 3);
      counters.incremented(chosen, reads);
      return 0;
    }

    private int write(ReplySummary values, RequestBuffer out) {
      committing = true;
      out.encoded(MULTI);
      out.encoded(MSET[2 * (reads + posts)]);
      for (int at = 0; at < reads + posts; at++) {
        out.word(at < reads ? CounterDataSet.key(chosen[at]) : EightByteWords.key('p', chosen[at]));
        out.word(
            EightByteWords.decimal(
                EightByteWords.parseDecimal(values.word(at < reads ? at : 0)) + 1));
      }
      out.encoded(EXEC);
      return 3;
    }
  }

  /** Takes the same round trips: one to read, and one to write and commit. */
  public SqlLoadClient sqlClient(Connection connection) throws SQLException {
    return new SqlSession(connection);
  }

  private final class SqlSession extends Choice implements SqlLoadClient {
    private final Connection connection;
    private final PreparedStatement select;
    private final PreparedStatement update;

    SqlSession(Connection connection) throws SQLException {
      this.connection = connection;
      select = connection.prepareStatement("SELECT n FROM counters WHERE id = ANY (?) ORDER BY id");
      update =
          connection.prepareStatement(
              """
              UPDATE counters SET n = (?::bigint[])[array_position(?::int[], id)] WHERE id = ANY (?);
              INSERT INTO posts SELECT unnest(?::int[]), ? ON CONFLICT (id) DO UPDATE SET n = excluded.n;
              COMMIT\
              """);
    }

    @Override
    public void choose() {
      draw();
    }

    @Override
    public void attempt() throws SQLException {
      int[] ids = Arrays.copyOf(chosen, reads);
      Arrays.sort(ids);
      long[] values = new long[reads];
      connection.setAutoCommit(!writes);
      select.setObject(1, ids);
      try (ResultSet rows = select.executeQuery()) {
        for (int at = 0; rows.next(); at++) {
          values[at] = rows.getLong(1) + 1;
        }
      }
      if (writes) {
        update.setObject(1, values);
        update.setObject(2, ids);
        update.setObject(3, ids);
        update.setObject(4, Arrays.copyOfRange(chosen, reads, reads + posts));
        update.setLong(5, values[0]);
        update.execute();
        counters.incremented(ids, reads);
      }
    }
  }
}
