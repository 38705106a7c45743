package io.aloha.engine.transcript;

/** The kinds of reply that a transcript tells apart. */
public enum WireType {
  SIMPLE,
  ERROR,
  INTEGER,
  BULK,
  VERBATIM,
  /** RESP2's missing string. */
  NIL,
  /** RESP2's missing array. */
  NIL_ARRAY,
  /** RESP3's one kind of missing value. */
  NULL,
  ARRAY,
  SET,
  MAP,
  /** No reply, because the server has closed the connection. */
  CLOSED
}
