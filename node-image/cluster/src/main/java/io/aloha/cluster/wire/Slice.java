package io.aloha.cluster.wire;

/** A run of bytes inside a larger array, which nobody changes. */
public record Slice(byte[] array, int offset, int length) {
  public static final Slice EMPTY = of(new byte[0]);

  public static Slice of(byte[] bytes) {
    return new Slice(bytes, 0, bytes.length);
  }

  /** What the encoder holds, valid until its next write. */
  public static Slice of(Encoder written) {
    return new Slice(written.array(), 0, written.size());
  }

  /** What the decoder has not read, which it is left to read. */
  public static Slice rest(Decoder in) {
    return new Slice(in.array(), in.position(), in.remaining());
  }

  /** Reads a sized field without copying it. */
  public static Slice read(Decoder in) {
    int length = in.length();
    return new Slice(in.array(), in.skip(length), length);
  }

  public void write(Encoder out) {
    out.sized(array, offset, length);
  }

  public Decoder decoder() {
    return new Decoder().wrap(array, offset, length);
  }

  @Override
  public String toString() {
    return length + " bytes";
  }
}
