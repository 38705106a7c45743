package io.aloha.engine.session.statistics;

/** What commands learn from the process around them, for INFO and SLOWLOG. */
public interface ProcessInfo {
  /** Where no time passes, and so nothing can be waited for. */
  ProcessInfo NONE =
      new ProcessInfo() {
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
        public void describe(InfoReport info) {
          info.add(InfoReport.Section.PERSISTENCE, "loading", 0);
        }
      };

  long elapsedMicros();

  long wallMillis();

  /** Runs a task later, on the front end's thread, and sends the replies that it gives. */
  void after(long millis, Runnable task);

  /** Adds the fields that the engine cannot know. */
  void describe(InfoReport info);
}
