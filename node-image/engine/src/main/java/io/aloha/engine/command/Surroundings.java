package io.aloha.engine.command;

/** What commands learn from the process around them, for INFO and SLOWLOG. */
public interface Surroundings {
  /** Where no time passes, and so nothing can be waited for. */
  Surroundings NONE =
      new Surroundings() {
        @Override
        public long elapsedMicros() {
          return 0;
        }

        @Override
        public long wallMillis() {
          return 0;
        }

        @Override
        public void after(long millis, Runnable task) {
          task.run();
        }

        @Override
        public void describe(Info info) {
          info.add(Info.Section.PERSISTENCE, "loading", 0);
        }
      };

  long elapsedMicros();

  long wallMillis();

  /** Runs a task later, on the front end's thread, and sends the replies that it gives. */
  void after(long millis, Runnable task);

  /** Adds the fields that the engine cannot know. */
  void describe(Info info);
}
