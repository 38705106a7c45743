package io.aloha.engine.store;

/** One version of a key. It is reused, so it is valid only until the store's next call. */
public final class Entry {
  private final Blobs blobs;
  private final Slice key = new Slice();
  private final Slice value = new Slice();
  private byte[] page = {};
  private int at;

  Entry(Blobs blobs) {
    this.blobs = blobs;
  }

  Entry wrap(byte[] recordPage, int offset) {
    page = recordPage;
    at = offset;
    return this;
  }

  public Slice key() {
    return key.wrap(page, at + Records.HEADER, Records.keyLength(page, at));
  }

  public Slice value() {
    int length = Records.valueLength(page, at);
    return Records.hasBlob(page, at)
        ? value.wrap(blobs.get(Records.blob(page, at)), 0, length)
        : value.wrap(page, Records.payload(page, at), length);
  }

  /** The version of the transaction that wrote it. */
  public long version() {
    return Records.version(page, at);
  }

  /** When it expires, or {@link Store#NO_EXPIRY}. */
  public long expiryMillis() {
    return Records.expiry(page, at);
  }

  public boolean expires() {
    return Records.expires(page, at);
  }

  public boolean isExpiredAt(long timeMillis) {
    return expires() && expiryMillis() <= timeMillis;
  }

  public int slot() {
    return Records.slot(page, at);
  }

  int type() {
    return Records.type(page, at);
  }
}
