package io.aloha.engine.store;

/** One version of a key. It is reused, so it is valid only until the store's next call. */
public final class Entry {
  private final Slabs slabs;
  private final UndoLog undo;
  private final Blobs blobs;

  /**
   * An address, or a place in the undo log. It is no reference to the page, since G1 makes each
   * store of one into an old object wait for all earlier stores.
   */
  private long place;

  private boolean undone;
  private int at;

  Entry(Slabs slabs, UndoLog undo, Blobs blobs) {
    this.slabs = slabs;
    this.undo = undo;
    this.blobs = blobs;
  }

  /** Shows the version of that record which came before {@code undoStart}. */
  void resolve(long address, long undoStart) {
    place = address;
    undone = false;
    at = Slabs.offset(address);
    for (long older; (older = Records.previous(page(), at)) >= undoStart; ) {
      place = older;
      undone = true;
      at = UndoLog.offset(older);
    }
  }

  private byte[] page() {
    return undone ? undo.page(place) : slabs.page(place);
  }

  boolean isLive() {
    return Records.isLive(page(), at);
  }

  public Slice key() {
    byte[] page = page();
    return new Slice().wrap(page, at + Records.HEADER, Records.keyLength(page, at));
  }

  public Slice value() {
    byte[] page = page();
    boolean isBlob = Records.hasBlob(page, at);
    byte[] array = isBlob ? blobs.get(Records.blob(page, at)) : page;
    int offset = isBlob ? 0 : Records.payload(page, at);
    return new Slice().wrap(array, offset, Records.valueLength(page, at));
  }

  /** The version of the transaction that wrote it. */
  public long version() {
    return Records.version(page(), at);
  }

  /** When it expires, or {@link Store#NO_EXPIRY}. */
  public long expiryMillis() {
    return Records.expiry(page(), at);
  }

  public boolean expires() {
    return Records.expires(page(), at);
  }

  public boolean isExpiredAt(long timeMillis) {
    return expires() && expiryMillis() <= timeMillis;
  }

  public int slot() {
    return Records.slot(page(), at);
  }

  int type() {
    return Records.type(page(), at);
  }
}
