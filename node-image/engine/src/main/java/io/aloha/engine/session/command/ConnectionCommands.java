package io.aloha.engine.session.command;

import static io.aloha.commands.definition.CommandDefinition.keyless;
import static io.aloha.commands.definition.CommandDefinition.local;

import io.aloha.commands.definition.CommandDefinition;
import io.aloha.commands.definition.CommandDefinition.Kind;
import io.aloha.commands.definition.CommandException;
import io.aloha.commands.definition.CommandRequest;
import io.aloha.commands.reply.ReplyPlan;
import io.aloha.commands.reply.ReplyPlans;
import io.aloha.engine.session.ClientIdentity;
import io.aloha.engine.session.ClientSession;
import io.aloha.engine.session.login.Logins;
import java.util.List;
import java.util.stream.Collectors;

/** The commands about the connection that sends them. */
final class ConnectionCommands {
  static final List<CommandDefinition<? super ClientSession>> ALL =
      List.of(
          keyless("multi", 1, Kind.CONTROL, (request, session) -> session.multi()),
          keyless("exec", 1, Kind.CONTROL, (request, session) -> session.exec()),
          keyless("discard", 1, Kind.CONTROL, (request, session) -> session.discard()),
          local("ping", -1, ConnectionCommands::ping),
          local("echo", 2, (request, session) -> ReplyPlans.bulk(request.value(1).copy())),
          local("select", 2, ConnectionCommands::select),
          keyless("auth", -2, Kind.LOGIN, ConnectionCommands::auth),
          keyless("hello", -1, Kind.LOGIN, ConnectionCommands::hello),
          keyless("quit", -1, Kind.ENDING, ConnectionCommands::quit),
          keyless("reset", 1, Kind.ENDING, ConnectionCommands::reset),
          local("client|id", 2, (request, session) -> ReplyPlans.integer(session.identity().id())),
          local("client|getname", 2, ConnectionCommands::getName),
          local("client|setname", 3, ConnectionCommands::setName),
          local("client|setinfo", 4, ConnectionCommands::setInfo),
          local("client|info", 2, (request, session) -> describe(List.of(session))),
          local("client|list", 2, ConnectionCommands::list).forAdmin(),
          CatalogCommands.help("client"));

  private static final ReplyPlan PONG = ReplyPlans.simple("PONG");

  private static final String NAMES = "Client names";

  private ConnectionCommands() {}

  private static ReplyPlan ping(CommandRequest request, ClientSession session) {
    if (request.count() > 2) {
      throw CommandException.arity("ping");
    }
    return request.count() == 1 ? PONG : ReplyPlans.bulk(request.value(1).copy());
  }

  private static ReplyPlan select(CommandRequest request, ClientSession session) {
    long database = request.integer(1);
    if (database != (int) database) {
      throw new CommandException(
          "ERR value is out of range, value must between -2147483648 and 2147483647");
    }
    if (database != 0) {
      throw new CommandException("ERR DB index is out of range");
    }
    return ReplyPlans.OK;
  }

  private static ReplyPlan auth(CommandRequest request, ClientSession session) {
    if (request.count() > 3) {
      throw CommandException.syntax();
    }
    if (request.count() == 2 && session.shared().logins().isOpen()) {
      throw new CommandException(
          "ERR AUTH <password> called without any password configured for the default user."
              + " Are you sure your configuration is correct?");
    }
    String user = request.count() == 2 ? Logins.DEFAULT : request.value(1).toString();
    session.authenticate(user, request.value(request.count() - 1));
    return ReplyPlans.OK;
  }

  private static ReplyPlan hello(CommandRequest request, ClientSession session) {
    long protocol =
        request.count() == 1
            ? session.protocol()
            : request.integer(1, "ERR Protocol version is not an integer or out of range");
    if (protocol != 2 && protocol != 3) {
      throw new CommandException("NOPROTO unsupported protocol version");
    }
    String name = readHelloOptions(request, session);
    if (!session.isAuthenticated()) {
      throw new CommandException(
          "NOAUTH HELLO must be called with the client already authenticated, otherwise the HELLO"
              + " AUTH <user> <pass> option can be used to authenticate the client and select the"
              + " RESP protocol version at the same time");
    }
    session.identity().setName(name);
    session.setProtocol((int) protocol);
    return (results, out) -> {
      out.map(7);
      List.of("server", "redis", "version", ServerCommands.REDIS_VERSION).forEach(out::bulk);
      out.bulk("proto");
      out.integer(protocol);
      out.bulk("id");
      out.integer(session.identity().id());
      List.of("mode", "standalone", "role", "master", "modules").forEach(out::bulk);
      out.array(0);
    };
  }

  /** Authenticates if asked to, and returns the name that the connection is to have. */
  private static String readHelloOptions(CommandRequest request, ClientSession session) {
    String name = session.identity().name();
    int user = 0;
    int next = 2;
    while (next < request.count()) {
      if (request.option(next).equals("auth") && next + 2 < request.count()) {
        user = next + 1;
        next += 3;
      } else if (request.option(next).equals("setname") && next + 1 < request.count()) {
        name = ClientIdentity.label(request.value(next + 1), NAMES);
        next += 2;
      } else {
        throw new CommandException(
            "ERR Syntax error in HELLO option '" + request.quoted(next) + "'");
      }
    }
    if (user != 0) {
      session.authenticate(request.value(user).toString(), request.value(user + 1));
    }
    return name;
  }

  private static ReplyPlan quit(CommandRequest request, ClientSession session) {
    session.quit();
    return ReplyPlans.OK;
  }

  private static ReplyPlan reset(CommandRequest request, ClientSession session) {
    session.reset();
    return ReplyPlans.simple("RESET");
  }

  private static ReplyPlan getName(CommandRequest request, ClientSession session) {
    String name = session.identity().name();
    return name.isEmpty() ? (results, out) -> out.nil() : ReplyPlans.bulk(name);
  }

  private static ReplyPlan setName(CommandRequest request, ClientSession session) {
    session.identity().setName(ClientIdentity.label(request.value(2), NAMES));
    return ReplyPlans.OK;
  }

  private static ReplyPlan setInfo(CommandRequest request, ClientSession session) {
    String field = request.option(2);
    switch (field) {
      case "lib-name" ->
          session.identity().setLibrary(ClientIdentity.label(request.value(3), field));
      case "lib-ver" ->
          session.identity().setLibraryVersion(ClientIdentity.label(request.value(3), field));
      default -> throw new CommandException("ERR Unrecognized option '" + request.quoted(2) + "'");
    }
    return ReplyPlans.OK;
  }

  private static ReplyPlan list(CommandRequest request, ClientSession session) {
    return describe(List.copyOf(session.shared().all()));
  }

  private static ReplyPlan describe(List<ClientSession> sessions) {
    return ReplyPlans.verbatim(
        sessions.stream()
            .map(session -> session.identity().describe(session.protocol()))
            .collect(Collectors.joining()));
  }
}
