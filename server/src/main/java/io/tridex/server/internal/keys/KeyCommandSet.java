package io.tridex.server.internal.keys;

import static io.tridex.server.internal.command.Command.Kind.READ;
import static io.tridex.server.internal.command.Command.Kind.SEARCH;
import static io.tridex.server.internal.command.Command.Kind.WRITE;
import static io.tridex.server.internal.command.DeadlineForm.EX;
import static io.tridex.server.internal.command.DeadlineForm.EXAT;
import static io.tridex.server.internal.command.DeadlineForm.PX;
import static io.tridex.server.internal.command.DeadlineForm.PXAT;

import io.tridex.Codec;
import io.tridex.KeyType;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.server.internal.command.DeadlineForm;
import io.tridex.server.internal.command.Expiries;
import io.tridex.server.internal.resp.Reply;
import io.tridex.server.internal.session.ClientLimits;
import io.tridex.server.internal.session.CommandList;
import io.tridex.server.internal.session.Handler;
import java.time.InstantSource;

/** The commands on plain keys. */
public final class KeyCommandSet {
  private static final String KEYS = "key [key ...]";
  private static final String PAIRS = "key value [key value ...]";
  private static final String TIMES = "EX seconds|PX ms|EXAT unix-seconds|PXAT unix-ms";
  private static final String IF = " [NX|XX|GT|LT]";

  private final StringCommands strings;
  private final EditCommands edits;
  private final KeyCommands keys;
  private final SearchCommands searches;
  private final Expiries expiries;

  public KeyCommandSet(Store store, Table<byte[], byte[]> plainKeys, ClientLimits limits) {
    InstantSource clock = store.options().clock();

    this.strings = new StringCommands(store, plainKeys, clock);
    this.edits = new EditCommands(limits.maxValueBytes());
    this.keys = new KeyCommands(store);
    this.searches = new SearchCommands(store, plainKeys);
    this.expiries = new Expiries(clock);
  }

  /** Opens the table that holds the plain keys, and creates it if the store lacks it. */
  public static Table<byte[], byte[]> openTable(Store store) {
    return store.table("default", KeyType.BYTES, Codec.BYTES);
  }

  public void addTo(CommandList list) {
    list.add("get", 2, READ, "key", strings::get);
    list.add("set", -3, WRITE, "key value [NX|XX] [GET] [" + TIMES + "|KEEPTTL]", strings::set);
    list.add("setnx", 3, WRITE, "key value", strings::setIfAbsent);
    list.add("setex", 4, WRITE, "key seconds value", strings.setExpiring(EX));
    list.add("psetex", 4, WRITE, "key ms value", strings.setExpiring(PX));
    list.add("getset", 3, WRITE, "key value", strings::getSet);
    list.add("getdel", 2, WRITE, "key", strings::getDelete);
    list.add("getex", -2, WRITE, "key [" + TIMES + "|PERSIST]", strings::getExpire);
    list.add("mget", -2, READ, KEYS, strings::getMany);
    list.add("mset", -3, WRITE, PAIRS, strings::setMany);
    list.add("msetnx", -3, WRITE, PAIRS, strings::setManyIfAbsent);

    list.add("append", 3, WRITE, "key value", edits::append);
    list.add("strlen", 2, READ, "key", edits::length);
    list.add("getrange", 4, READ, "key start end", edits::getRange);
    list.add("setrange", 4, WRITE, "key offset value", edits::setRange);
    list.add("incr", 2, WRITE, "key", edits::increment);
    list.add("decr", 2, WRITE, "key", edits::decrement);
    list.add("incrby", 3, WRITE, "key increment", edits::increment);
    list.add("decrby", 3, WRITE, "key decrement", edits::decrement);
    list.add("incrbyfloat", 3, WRITE, "key increment", edits::incrementByFloat);

    list.add("del", -2, WRITE, KEYS, keys::delete);
    list.add("unlink", -2, WRITE, KEYS, keys::delete);
    list.add("exists", -2, READ, KEYS, keys::exists);
    list.add("touch", -2, READ, KEYS, keys::exists);
    list.add("type", 2, READ, "key", keys::type);
    list.add("rename", 3, WRITE, "key newkey", keys::rename);
    list.add("renamenx", 3, WRITE, "key newkey", keys::renameIfAbsent);
    list.add("copy", -3, WRITE, "source destination [DB 0] [REPLACE]", keys::copy);
    list.add("randomkey", 1, READ, "", keys::random);
    list.add("dbsize", 1, READ, "", keys::size);
    list.add("flushdb", -1, WRITE, "[ASYNC|SYNC]", keys::flush);
    list.add("flushall", -1, WRITE, "[ASYNC|SYNC]", keys::flush);
    list.add("keys", 2, SEARCH, "pattern", searches::keys);
    list.add("scan", -2, SEARCH, "cursor [MATCH pattern] [COUNT n] [TYPE type]", searches::scan);

    list.add("expire", -3, WRITE, "key seconds" + IF, expire(EX));
    list.add("pexpire", -3, WRITE, "key ms" + IF, expire(PX));
    list.add("expireat", -3, WRITE, "key unix-seconds" + IF, expire(EXAT));
    list.add("pexpireat", -3, WRITE, "key unix-ms" + IF, expire(PXAT));
    list.add("ttl", 2, READ, "key", tell(EX));
    list.add("pttl", 2, READ, "key", tell(PX));
    list.add("expiretime", 2, READ, "key", tell(EXAT));
    list.add("pexpiretime", 2, READ, "key", tell(PXAT));
    list.add(
        "persist",
        2,
        WRITE,
        "key",
        (session, request) -> Reply.of(session.keys().persist(request.bytes(1))));
  }

  private Handler expire(DeadlineForm form) {
    return (session, request) -> expiries.set(session.keys(), request.bytes(1), form, request, 2);
  }

  private Handler tell(DeadlineForm form) {
    return (session, request) ->
        session.consistently(() -> expiries.tell(session.keys(), request.bytes(1), form));
  }
}
