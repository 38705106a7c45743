package io.aloha.bench.load;

import java.sql.Connection;
import java.sql.SQLException;

/** Makes one SQL connection's transactions. */
public interface SqlLoadClient {
  /** Makes a client that has the connection to itself. */
  interface Factory {
    SqlLoadClient on(Connection connection) throws SQLException;
  }

  /** Draws the next transaction. */
  void choose();

  /** Runs and commits that transaction. After a conflict it is called again. */
  void attempt() throws SQLException;
}
