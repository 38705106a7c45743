package io.aloha.chaos.workload;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/** Transactions that read and append to lists, some of them pipelined. The checker judges them. */
final class ListAppendWorkload implements ChaosWorkload {
  private final ListKeyPool lists;
  private final HistoryRecorder recorder;

  ListAppendWorkload(ListKeyPool lists, HistoryRecorder recorder) {
    this.lists = lists;
    this.recorder = recorder;
  }

  @Override
  public String name() {
    return "lists";
  }

  @Override
  public Runnable client(RecordingSession session, RandomGenerator random) {
    List<String> doomed = new ArrayList<>();
    return () -> {
      List<ListTransaction> transactions = new ArrayList<>();
      for (int left = random.nextInt(8) == 0 ? 3 : 1; left > 0; left--) {
        transactions.add(draw(random, random.nextInt(3) > 0));
      }
      run(session, transactions);
      sweep(session, doomed);
    };
  }

  /** Reads some live lists once. */
  void look(RecordingSession session, RandomGenerator random) {
    run(session, List.of(draw(random, false)));
  }

  /** An acknowledged append that this read lacks is lost. */
  @Override
  public void verify(RecordingSession session) {
    ListTransaction last = reading(lists.remaining());
    recorder.record(last.attempt(session.insist(last.request())));
  }

  private ListTransaction draw(RandomGenerator random, boolean write) {
    return new ListTransaction(recorder.nextId(), lists.draw(random, write));
  }

  private ListTransaction reading(List<String> keys) {
    return new ListTransaction(recorder.nextId(), keys.stream().map(ListKeyPool::read).toList());
  }

  private void run(RecordingSession session, List<ListTransaction> transactions) {
    List<WorkloadReply> replies =
        session.pipeline(transactions.stream().map(ListTransaction::request).toList());
    for (int i = 0; i < replies.size(); i++) {
      recorder.record(transactions.get(i).attempt(replies.get(i)));
      lists.release(transactions.get(i).steps());
    }
  }

  private void sweep(RecordingSession session, List<String> doomed) {
    List<String> expired = lists.takeExpired();
    if (!expired.isEmpty()) {
      ListTransaction last = reading(expired);
      WorkloadReply reply = session.send(last.request());
      recorder.record(last.attempt(reply));
      if (reply.committed()) {
        doomed.addAll(expired);
      } else {
        lists.giveBack(expired);
      }
    }
    if (!doomed.isEmpty() && session.send(WorkloadRequest.write("DEL", doomed)).committed()) {
      doomed.clear();
    }
  }
}
