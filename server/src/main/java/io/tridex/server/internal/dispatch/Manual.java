package io.tridex.server.internal.dispatch;

import static java.util.Objects.requireNonNull;

import io.tridex.server.internal.command.Command;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What help says of each command, beyond its syntax. */
final class Manual {
  /** What a command does, the group that it is listed in, and the first release that had it. */
  record Article(String summary, String group, String since) {}

  /** Each paragraph has a group and a release, and then a name and a summary on each line. */
  private static final String ARTICLES =
      """
      table 1.0.0
      td.create Creates a table, unless the same one exists. Keys are strings unless told.
      td.index Builds an index on fields of a table's JSON values, or its key order.
      td.drop Removes a table with its records, or one of its indexes.
      td.tables Returns the names of all tables.
      td.describe Returns a table's key type, codec, number of records and indexes.
      td.put Stores a record, and replaces any with the same key.
      td.get Returns the value of a record.
      td.del Removes records, and returns how many there were.
      td.incrby Adds to a number in a record, and returns the sum. A missing one counts as 0.
      td.move Gives a record another place in insertion order.
      td.range Returns the keys and values that a query selects, in the order of its first index.
      td.page Returns a cursor for the next page, and one page of what a query selects.
      td.count Returns how many entries a query selects.
      td.rank Returns the place of a record in an index, counted from 0.
      td.pop Removes and returns the first records of a query. With BLOCK it waits for one.
      td.backup Copies the store into the server's backup directory, and returns the path.

      table 1.1.0
      td.add Inserts a record whose key is free, and returns the key. * draws the next number.
      td.patch Merges JSON into a record (RFC 7396: null removes a field), and returns the result.
      td.mget Returns the values of several records, all from one moment.
      td.watch Makes the next EXEC do nothing if one of these records is written before it.
      td.pexpire Makes a record expire after so many milliseconds.
      td.pttl Returns the milliseconds that a record has left: -1 for no expiry, -2 for no record.
      td.persist Takes the expiry off a record.
      td.sum Returns the sum of an index's SUM field over the entries that a query selects.
      td.explain Tells how a query would be run.
      td.help Lists the commands, or tells the syntax of one and what it does.

      string 1.0.0
      get Returns the value of a key.
      set Sets the value of a key. Any expiry is dropped unless told.
      setnx Sets the value of a key only if it is absent.
      setex Sets the value of a key, to expire after so many seconds.
      psetex Sets the value of a key, to expire after so many milliseconds.
      getset Sets the value of a key, and returns the old one.
      getdel Removes a key, and returns its value.
      getex Returns the value of a key, and changes its expiry.
      mget Returns the values of several keys, all from one moment.
      mset Sets several keys in one commit.
      msetnx Sets several keys in one commit, only if all are absent.
      append Adds bytes to the end of a value, and returns its new length.
      strlen Returns the length of a value in bytes.
      getrange Returns the bytes of a value from one offset to another, with both.
      setrange Overwrites part of a value, and returns its new length.
      incr Adds 1 to an integer value, and returns the result.
      decr Takes 1 from an integer value, and returns the result.
      incrby Adds to an integer value, and returns the result.
      decrby Takes from an integer value, and returns the result.
      incrbyfloat Adds to a floating-point value, and returns the result.

      generic 1.0.0
      del Removes keys, and returns how many there were.
      unlink Removes keys, as DEL does.
      exists Returns how many of the keys are present.
      touch Returns how many of the keys are present, as EXISTS does.
      type Returns string for a key that is present, and else none.
      rename Moves a value with its expiry to another key, which it replaces.
      renamenx Moves a value with its expiry to another key, only if that is absent.
      copy Copies a value with its expiry to another key.
      randomkey Returns a key chosen at random.
      keys Returns all keys that match a pattern, in insertion order.
      scan Returns a cursor and some keys. Start at 0, and go on until the cursor is 0 again.
      expire Makes a key expire after so many seconds.
      pexpire Makes a key expire after so many milliseconds.
      expireat Makes a key expire at a Unix time in seconds.
      pexpireat Makes a key expire at a Unix time in milliseconds.
      ttl Returns the seconds that a key has left: -1 for no expiry, -2 for no key.
      pttl Returns the milliseconds that a key has left: -1 for no expiry, -2 for no key.
      expiretime Returns the Unix time in seconds at which a key expires.
      pexpiretime Returns the Unix time in milliseconds at which a key expires.
      persist Takes the expiry off a key.

      transactions 1.0.0
      multi Queues the commands that follow until EXEC. With ATOMIC, one that fails undoes all.
      exec Runs the queued commands as one commit, and returns their replies.
      discard Drops the queued commands, and stops watching.
      watch Makes the next EXEC do nothing if one of these keys is written before it.
      unwatch Stops watching all keys and records.

      connection 1.0.0
      ping Returns PONG, or the message.
      echo Returns the message.
      hello Picks the protocol version, may log in, and describes the server.
      auth Logs in with the server's password.
      select Picks the database, of which there is only 0.
      quit Closes the connection after this reply.
      reset Makes the connection as new: no transaction, name or login, and RESP2.
      client Tells of connections, and names this one.
      client|id Returns the number of this connection.
      client|getname Returns the name of this connection.
      client|setname Names this connection, for CLIENT LIST and SLOWLOG.
      client|setinfo Notes the client library of this connection, for CLIENT LIST.
      client|info Describes this connection.
      client|list Describes all connections.
      client|help Lists the subcommands of CLIENT.

      server 1.0.0
      dbsize Returns the number of plain keys.
      flushdb Removes all plain keys. Other tables stay.
      flushall Removes all plain keys, as FLUSHDB does. Other tables stay.
      time Returns the store's Unix time, as seconds and microseconds.
      info Reports sizes and counters of the server, its commands and its tables.
      config Tells the settings, which are fixed at the start.
      config|get Returns the settings whose names match a pattern.
      config|help Lists the subcommands of CONFIG.
      command Describes the commands to programs.
      command|count Returns the number of commands.
      command|list Returns the names of all commands.
      command|info Returns the arity, the flags and the places of the keys of commands.
      command|docs Returns the summary and the syntax of commands.
      command|help Lists the subcommands of COMMAND.

      server 1.1.0
      memory Tells how much room a key takes.
      memory|usage Returns about how many bytes a key and its value take in the store.
      memory|help Lists the subcommands of MEMORY.
      slowlog Tells of the latest commands that ran for long.
      slowlog|get Returns the newest slow commands: 10 unless told, and all for -1.
      slowlog|len Returns the number of commands in the slow log.
      slowlog|reset Empties the slow log.
      slowlog|help Lists the subcommands of SLOWLOG.
      latency Sums up the slow log.
      latency|latest Returns when the last slow command ran, its milliseconds, and the most of any.
      latency|help Lists the subcommands of LATENCY.\
      """;

  /** Each line explains a word of the table commands' syntax, with which it begins. */
  private static final String TERMS =
      """
      index: the name of an index, or @key for key order. Queries also take @inserted.
      bounds: EQ, PREFIX, IN or a range, as after the first index. A hashed index takes EQ or IN.
      v: a key of the index. A composite one is written as a JSON array.
      cursor: what the page before returned.
      field: a field of the JSON value; a.b is a nested one.
      type: string, string_ignore_case, int, long, double, decimal, boolean, bytes, uuid, instant, \
      date, or one made of those, such as descending(long) or tuple(string,int).
      BLOCK: the longest wait in milliseconds, or 0 for ever. Inside MULTI it does not wait.
      """;

  private final Map<String, Article> articles = new HashMap<>();

  Manual() {
    for (String paragraph : ARTICLES.split("\n\n", -1)) {
      List<String[]> lines = paragraph.lines().map(line -> line.split(" ", 2)).toList();
      String[] head = lines.get(0);
      for (String[] line : lines.subList(1, lines.size())) {
        articles.put(line[0], new Article(line[1], head[0], head[1]));
      }
    }
  }

  /** A test sees that every command has one. */
  Article on(Command command) {
    return requireNonNull(articles.get(command.name()), "The manual lacks " + command.name());
  }

  /** Explains the words that a table command's syntax uses. */
  Stream<String> termsOf(Command command) {
    List<String> words = List.of(command.syntax().split("\\W+", -1));
    return command.name().startsWith("td.")
        ? TERMS.lines().filter(term -> words.contains(term.substring(0, term.indexOf(':'))))
        : Stream.empty();
  }
}
