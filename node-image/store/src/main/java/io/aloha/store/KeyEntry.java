package io.aloha.store;

/** One version of a key. It is reused, so it is valid only until the store's next call. */
public final class KeyEntry {
  private final SlabAllocator slabs;
  private final UndoLog undo;
  private final BlobPool blobs;

  /**
   * An address, or a place in the undo log. It is no reference to the page, since G1 makes each
   * store of one into an old object wait for all earlier stores.
   */
  private long place;

  private boolean undone;
  private int at;

  KeyEntry(SlabAllocator slabs, UndoLog undo, BlobPool blobs) {
    this.slabs = slabs;
    this.undo = undo;
    this.blobs = blobs;
  }

  /** Shows the version of that record which came before {@code undoStart}. */
  void resolve(long address, long undoStart) {
    place = address;
    undone = false;
    at = SlabAllocator.offset(address);
    for (long older; (older = RecordLayout.previous(page(), at)) >= undoStart; ) {
      place = older;
      undone = true;
      at = UndoLog.offset(older);
    }
  }

  private byte[] page() {
    return undone ? undo.page(place) : slabs.page(place);
  }

  boolean isLive() {
    return RecordLayout.isLive(page(), at);
  }

  public ByteWindow key() {
    byte[] page = page();
    return new ByteWindow().wrap(page, at + RecordLayout.HEADER, RecordLayout.keyLength(page, at));
  }

  public ByteWindow value() {
    byte[] page = page();
    boolean isBlob = RecordLayout.hasBlob(page, at);
    byte[] array = isBlob ? blobs.get(RecordLayout.blob(page, at)) : page;
    int offset = isBlob ? 0 : RecordLayout.payload(page, at);
    return new ByteWindow().wrap(array, offset, RecordLayout.valueLength(page, at));
  }

  /** The version of the transaction that wrote it. */
  public long version() {
    return RecordLayout.version(page(), at);
  }

  /** When it expires, or {@link Store#NO_EXPIRY}. */
  public long expiryMillis() {
    return RecordLayout.expiry(page(), at);
  }

  public boolean expires() {
    return RecordLayout.expires(page(), at);
  }

  public boolean isExpiredAt(long timeMillis) {
    return expires() && expiryMillis() <= timeMillis;
  }

  public int slot() {
    return RecordLayout.slot(page(), at);
  }

  int type() {
    return RecordLayout.type(page(), at);
  }
}
