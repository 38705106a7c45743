package com.example.shop;

import io.aloha.procedure.Bytes;
import io.aloha.procedure.Call;
import io.aloha.procedure.DependentProcedure;
import io.aloha.procedure.Procedure;
import io.aloha.procedure.Reply;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a procedure's logic on a map. Only a cluster checks access, expires keys and rolls back. */
record MapCall(
    Map<String, String> data, List<Bytes> keys, List<Bytes> arguments, List<Bytes> discovered)
    implements Call {
  static Reply run(
      Procedure procedure, Map<String, String> data, List<String> keys, String... arguments) {
    MapCall call =
        new MapCall(
            data,
            keys.stream().map(Bytes::of).toList(),
            Stream.of(arguments).map(Bytes::of).toList(),
            List.of());
    procedure.access(call);
    return procedure.run(
        procedure instanceof DependentProcedure dependent
            ? new MapCall(data, call.keys, call.arguments, dependent.discover(call))
            : call);
  }

  @Override
  public @Nullable Bytes get(Bytes key) {
    String value = data.get(key.toString());
    return value == null ? null : Bytes.of(value);
  }

  @Override
  public void set(Bytes key, Bytes value) {
    data.put(key.toString(), value.toString());
  }

  @Override
  public void set(Bytes key, Bytes value, long expiresAtMillis) {
    set(key, value);
  }

  @Override
  public void delete(Bytes key) {
    data.remove(key.toString());
  }

  @Override
  public long timeMillis() {
    return 0;
  }
}
