package io.aloha.chaos.commands;

import io.aloha.procedure.Abort;
import io.aloha.procedure.Access;
import io.aloha.procedure.Arguments;
import io.aloha.procedure.Bytes;
import io.aloha.procedure.Call;
import io.aloha.procedure.Procedure;
import io.aloha.procedure.Reply;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Procedures that the example has no reason to hold. */
public final class SampleProcedures {
  private SampleProcedures() {}

  /**
   * Its first argument has a letter for each key's access: r, w or b for both. Each further one is
   * a step, such as {@code get:a} or {@code abort}. It returns what it read.
   */
  public static final class Steps implements Procedure {
    private static final Map<Character, Access> ACCESS =
        Map.of('r', Access.READ, 'w', Access.WRITE, 'b', Access.READ_WRITE);

    @Override
    public String name() {
      return "steps";
    }

    @Override
    public List<Access> access(Arguments call) {
      return call.arguments()
          .get(0)
          .toString()
          .chars()
          .mapToObj(letter -> ACCESS.get((char) letter))
          .toList();
    }

    @Override
    public Reply run(Call call) {
      List<Reply> read = new ArrayList<>();
      for (Bytes argument : call.arguments().subList(1, call.arguments().size())) {
        String[] step = argument.toString().split(":", -1);
        Bytes key = Bytes.of(step[step.length - 1]);
        switch (step[0]) {
          case "get" -> read.add(Reply.of(call.get(key)));
          case "set" -> call.set(key, Bytes.of("new"));
          case "lease" -> call.set(key, Bytes.of("new"), call.timeMillis() + 1_000);
          case "delete" -> call.delete(key);
          case "abort" -> throw new Abort("as asked");
          default -> throw new IllegalStateException("no such step");
        }
      }
      return Reply.of(read);
    }
  }

  /** Appends its release to every key. */
  public abstract static class Mark implements Procedure {
    abstract String release();

    @Override
    public String name() {
      return "mark";
    }

    @Override
    public Reply run(Call call) {
      for (Bytes key : call.keys()) {
        Bytes before = call.get(key);
        call.set(key, Bytes.of((before == null ? "" : before.toString()) + release()));
      }
      return Reply.of(Bytes.of(release()));
    }
  }

  /** The first release of {@code mark}. */
  public static class OldMark extends Mark {
    @Override
    String release() {
      return "o";
    }
  }

  /** The second release of {@code mark}. */
  public static final class NewMark extends Mark {
    @Override
    String release() {
      return "n";
    }
  }

  /** Takes the built-in procedure's name. */
  public static final class Impostor extends OldMark {
    @Override
    public String name() {
      return "transfer";
    }
  }

  /** Cannot say its name. */
  public static final class Nameless extends OldMark {
    @Override
    public String name() {
      throw new UnsupportedOperationException();
    }
  }

  /** Cannot be made. */
  public static final class Stillborn extends OldMark {
    public Stillborn() {
      throw new IllegalStateException("no settings");
    }
  }
}
