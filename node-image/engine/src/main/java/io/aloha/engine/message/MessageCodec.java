package io.aloha.engine.message;

import static java.util.Objects.requireNonNull;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.cluster.wire.MalformedException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Encodes a message as one tag byte and its fields. Tags below 16 are stored, and never change. */
public final class MessageCodec {
  private record Kind(int tag, Class<? extends Message> type, Function<Decoder, Message> reader) {}

  private static final List<Kind> KINDS =
      List.of(
          new Kind(1, Part.class, Part::read),
          new Kind(2, Cap.class, Cap::read),
          new Kind(3, StoredRecord.Commit.class, StoredRecord.Commit::read),
          new Kind(4, StoredRecord.Announce.class, StoredRecord.Announce::read),
          new Kind(5, StoredRecord.Identity.class, StoredRecord.Identity::read),
          new Kind(6, StoredRecord.Discard.class, in -> new StoredRecord.Discard()),
          new Kind(7, StoredRecord.Keys.class, StoredRecord.Keys::read),
          new Kind(8, StoredRecord.Inputs.class, StoredRecord.Inputs::read),
          new Kind(9, StoredRecord.Lost.class, StoredRecord.Lost::read),
          new Kind(16, Notice.Beacon.class, Notice.Beacon::read),
          new Kind(17, Notice.Heartbeat.class, Notice.Heartbeat::read),
          new Kind(18, Notice.Foreign.class, Notice.Foreign::read),
          new Kind(19, Notice.Force.class, Notice.Force::read),
          new Kind(20, Notice.Verdict.class, Notice.Verdict::read),
          new Kind(21, Notice.Restore.class, Notice.Restore::read),
          new Kind(22, Notice.Keep.class, Notice.Keep::read),
          new Kind(23, Notice.Outlook.class, Notice.Outlook::read),
          new Kind(32, EpochMessage.Grant.class, EpochMessage.Grant::read),
          new Kind(33, EpochMessage.Demand.class, in -> new EpochMessage.Demand(in.number())),
          new Kind(34, EpochMessage.Drained.class, EpochMessage.Drained::read),
          new Kind(35, EpochMessage.Needs.class, in -> new EpochMessage.Needs(in.number())),
          new Kind(
              36,
              EpochMessage.Capped.class,
              in -> new EpochMessage.Capped(in.number(), in.number())),
          new Kind(37, EpochMessage.Expiry.class, in -> new EpochMessage.Expiry(in.i64())),
          new Kind(
              38,
              EpochMessage.ReshardWork.class,
              in -> new EpochMessage.ReshardWork(in.flag(), in.flag())),
          new Kind(39, EpochMessage.BranchDrained.class, EpochMessage.BranchDrained::read),
          new Kind(40, EpochMessage.Compare.class, in -> new EpochMessage.Compare(in.number())),
          new Kind(
              41, EpochMessage.Digest.class, in -> new EpochMessage.Digest(in.number(), in.i64())),
          new Kind(48, RecoveryMessage.Joined.class, in -> new RecoveryMessage.Joined(in.number())),
          new Kind(49, RecoveryMessage.Adopted.class, RecoveryMessage.Adopted::read),
          new Kind(
              50, RecoveryMessage.Rebase.class, in -> new RecoveryMessage.Rebase(Cap.read(in))),
          new Kind(51, RecoveryMessage.Settle.class, RecoveryMessage.Settle::read),
          new Kind(
              52, RecoveryMessage.Inquire.class, in -> new RecoveryMessage.Inquire(in.number())),
          new Kind(53, RecoveryMessage.Holdings.class, RecoveryMessage.Holdings::read),
          new Kind(54, RecoveryMessage.Settled.class, RecoveryMessage.Settled::read),
          new Kind(
              55,
              RecoveryMessage.Resume.class,
              in -> new RecoveryMessage.Resume(in.number(), in.number())),
          new Kind(56, RecoveryMessage.ResumeBranch.class, RecoveryMessage.ResumeBranch::read),
          new Kind(64, DataMessage.Installed.class, in -> new DataMessage.Installed(in.number())),
          new Kind(65, DataMessage.Computed.class, DataMessage.Computed::read),
          new Kind(66, DataMessage.Read.class, DataMessage.Read::read),
          new Kind(67, DataMessage.ReadDone.class, DataMessage.ReadDone::read),
          new Kind(68, DataMessage.Pressure.class, in -> new DataMessage.Pressure(in.flag())),
          new Kind(69, DataMessage.Fetch.class, in -> new DataMessage.Fetch(in.number())),
          new Kind(70, DataMessage.More.class, in -> new DataMessage.More(in.flag())),
          new Kind(71, DataMessage.Copy.class, DataMessage.Copy::read));

  private static final Map<Class<? extends Message>, Kind> BY_TYPE =
      KINDS.stream().collect(Collectors.toMap(Kind::type, kind -> kind));
  private static final Map<Integer, Kind> BY_TAG =
      KINDS.stream().collect(Collectors.toMap(Kind::tag, kind -> kind));

  private MessageCodec() {}

  public static byte[] encode(Message message) {
    Encoder out = new Encoder().u8(requireNonNull(BY_TYPE.get(message.getClass())).tag());
    message.write(out);
    return out.finish();
  }

  /** Decodes a whole message, whose slices point into {@code bytes}. */
  public static Message decode(byte[] bytes) {
    Decoder in = new Decoder(bytes);
    int tag = in.u8();
    Kind kind = BY_TAG.get(tag);
    if (kind == null) {
      throw new MalformedException("unknown kind of record " + tag);
    }
    Message message = kind.reader().apply(in);
    if (in.hasRemaining()) {
      throw new MalformedException(
          in.remaining() + " bytes follow a " + kind.type().getSimpleName());
    }
    return message;
  }
}
