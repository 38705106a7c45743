package io.aloha.commands.transaction;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Slice;
import java.util.ArrayList;
import java.util.List;

/** Results that have been collected, so that they can be looked at before a reply is begun. */
public final class ResultList implements Results {
  private final List<Slice> results;
  private final int partitions;
  private int next;

  public ResultList(List<Slice> results, int partitions) {
    this.results = results;
    this.partitions = partitions;
  }

  /** Takes the results of those operations, without copying their bytes. */
  public static ResultList collect(byte[] operations, Results source) {
    List<Slice> results = new ArrayList<>();
    for (OperationCursor operation = new OperationCursor().over(operations); operation.next(); ) {
      for (int i = operation.results(source.partitions()); i > 0; i--) {
        results.add(Slice.rest(source.next()));
      }
    }
    return new ResultList(results, source.partitions());
  }

  public List<Slice> all() {
    return results;
  }

  @Override
  public Decoder next() {
    return results.get(next++).decoder();
  }

  @Override
  public int partitions() {
    return partitions;
  }
}
