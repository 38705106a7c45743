package io.aloha.engine.host;

import java.util.function.IntConsumer;

/** Further cores that a role may borrow for the length of one call. */
public interface Workers {
  /** Only the role's own thread. */
  Workers NONE =
      new Workers() {
        @Override
        public int lanes() {
          return 1;
        }

        @Override
        public boolean paysFor(int operations) {
          return false;
        }

        @Override
        public void run(IntConsumer lane) {
          lane.accept(0);
        }
      };

  /** Into how many independent shares work should be split. It never changes. */
  int lanes();

  /** Whether so many operations outweigh the cost of waking other threads. */
  boolean paysFor(int operations);

  /** Runs each lane once, in any order or at once. Returns or throws only when all have ended. */
  void run(IntConsumer lane);
}
