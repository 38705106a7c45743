package io.aloha.engine.session.command;

import io.aloha.commands.definition.CommandRequest;
import io.aloha.commands.reply.ReplyPlan;
import io.aloha.commands.reply.ReplyPlans;
import io.aloha.engine.session.ClientSession;
import io.aloha.engine.session.ClientSessions;
import io.aloha.engine.session.statistics.InfoReport;
import io.aloha.engine.session.statistics.InfoReport.Section;
import io.aloha.engine.session.statistics.KeyspaceCensus;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** INFO. A field of Redis's that has no true value here is left out. */
final class InfoCommand {
  private InfoCommand() {}

  static ReplyPlan plan(CommandRequest request, ClientSession session) {
    ClientSessions shared = session.shared();
    Set<Section> wanted = sections(request);
    if (session.isInExec()
        || !(wanted.contains(Section.MEMORY) || wanted.contains(Section.KEYSPACE))) {
      return gather(wanted, shared, Optional.empty());
    }
    return session.await(
        (done, guard) ->
            shared
                .census()
                .ask(shared.process(), totals -> done.accept(gather(wanted, shared, totals))));
  }

  private static Set<Section> sections(CommandRequest request) {
    Set<Section> usual = EnumSet.complementOf(EnumSet.of(Section.COMMANDSTATS));
    Set<Section> wanted = request.count() == 1 ? usual : EnumSet.noneOf(Section.class);
    for (int i = 1; i < request.count(); i++) {
      String name = request.option(i).toUpperCase(Locale.ROOT);
      for (Section section : Section.values()) {
        if (name.equals(section.name())
            || name.equals("ALL")
            || name.equals("EVERYTHING")
            || (name.equals("DEFAULT") && usual.contains(section))) {
          wanted.add(section);
        }
      }
    }
    return wanted;
  }

  private static ReplyPlan gather(
      Set<Section> wanted, ClientSessions shared, Optional<KeyspaceCensus.Totals> data) {
    InfoReport info =
        new InfoReport(wanted)
            .add(Section.SERVER, "redis_version", ServerCommands.REDIS_VERSION)
            .add(Section.SERVER, "server_name", "aloha")
            .add(Section.SERVER, "redis_mode", "standalone")
            .add(Section.CLIENTS, "connected_clients", shared.all().size())
            .add(Section.CLIENTS, "blocked_clients", 0)
            .add(Section.REPLICATION, "role", "master")
            .add(Section.REPLICATION, "connected_slaves", 0)
            .add(Section.CLUSTER, "cluster_enabled", 0);
    data.ifPresent(totals -> info.addBytes("used_memory", totals.bytes()));
    data.filter(totals -> totals.keys() > 0)
        .map(totals -> "keys=" + totals.keys() + ",expires=" + totals.expiring())
        .ifPresent(counts -> info.add(Section.KEYSPACE, "db0", counts));
    info.add(Section.MEMORY, "maxmemory_policy", "noeviction");
    shared.statistics().describe(info, shared.table().all());
    shared.process().describe(info);
    return ReplyPlans.verbatim(info.text());
  }
}
