package io.tridex.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Codec;
import io.tridex.KeyType;
import io.tridex.Store;
import io.tridex.server.Server;
import io.tridex.server.ServerOptions;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mapdb.DB;
import org.mapdb.DBMaker;
import org.mapdb.Serializer;

/** Runs one script on a directory and through a server, and compares all that comes out. */
class BothWaysTest extends WithShell {
  /** Each line is a command, perhaps after its input and " | ". It starts with its exit code. */
  private static final String SCRIPT =
      """
      0 name,team,score~ada,red,90~bob,blue,7~bea,red,-5~ | import DIR p - --key name --sorted score --sorted @key --hashed team
      1 name,team,score~cy,red,1~dan,red,2~cy,red,3~ | import DIR p - --key name
      1 name,team,score~cy,red,1~bob,red,2~ | import DIR p - --key name
      0 name,team,score~cy,red,1~bob,red,2~cy,red,3~ | import DIR p - --key name --on-duplicate first
      0 name,team,score~eve,red,1~bob,blue,8~eve,grey,3~ | import DIR p - --key name --on-duplicate last
      1 name,team,score~f,red,1~g,red,1~h,red,1~f,red,1~ | import DIR p - --key name --batch 2
      1 name,team,score~x,red,1~ | import DIR p - --key name:long
      0 n~1~2~ | import DIR n - --sorted n
      0 No.~1~2~ | import DIR odd - --sorted No.
      0 {"a":1}~{"a":2}~{"t[0]":3}~ | import DIR odder - --sorted t[0] --batch 1
      1 index DIR n --sorted $.n:long
      1 n~2.5~ | import DIR n -
      1 {"key":"a","value":1}~{"key":"\\ud800","value":2}~ | import DIR halves -
      0 {"key":["a",1],"value":"AP8="}~ | import DIR pairs - --key key:tuple(string,int) --codec bytes
      0 import-mapdb DIR m MAPDB --map m
      1 import-mapdb DIR m MAPDB --map m
      0 put DIR p zoë {"name":"zoë","score":4,"late":[1,"=x"]} --ttl 1d
      0 {"a": 1}~ | put DIR fresh * -
      1 put DIR p x {"score":"high"}
      1 put DIR p x {
      2 put DIR n x 1
      0 put DIR default \\xff a\\x00b
      0 get DIR default \\xff
      0 get DIR pairs ["a",1]
      0 get DIR p zoë
      1 get DIR p nobody
      1 get DIR nothing k
      0 index DIR p --sorted team,name --unique --sum score
      1 index DIR p --hashed team --name one --unique
      1 index DIR p --hashed name:long
      0 index DIR p --hashed name --unique
      1 {"name":"new"}~{"name":"ada"}~ | import DIR p - --key name
      1 put DIR p other {"name":"ada"}
      0 index DIR p --drop name
      0 query DIR p
      0 query DIR p --by score --from 0 --to 10 --reverse --skip 1 --limit 2 --format jsonl
      0 query DIR p --by @key --prefix b --count
      0 query DIR p --by team --eq red --where score>0 --format csv
      0 query DIR p --where name^=b --limit 1 --columns score --format json
      0 query DIR p --where team=[red,grey] --where score!=1 --where name<x --explain
      0 query DIR p --where team=red --sum score
      0 query DIR p --where team=red --sum score --explain
      0 query DIR p --where team=none
      1 query DIR p --where teem=red
      1 query DIR p --sum name
      2 query DIR p --by team
      0 query DIR m --by @key --from 2
      1 delete DIR p ada nobody
      0 delete DIR p bob bea
      0 export DIR p --format csv
      0 export DIR n --format json
      0 export DIR pairs
      0 export DIR default --format csv
      0 drop DIR fresh
      1 drop DIR fresh
      0 tables DIR
      0 stats DIR
      """;

  @Test
  void outputMessagesAndExitCodesAreTheSame() {
    try (DB db = DBMaker.fileDB(scratch.resolve("old.db").toFile()).make()) {
      db.treeMap("m", Serializer.LONG, Serializer.STRING)
          .create()
          .putAll(Map.of(1L, "one", 2L, "two"));
    }
    try (Store store = Store.open(shell.directory())) {
      store.table("default", KeyType.BYTES, Codec.BYTES);
    }
    try (Store store = Store.open(scratch.resolve("served"));
        Server server = Server.start(store, ServerOptions.defaults().port(0))) {
      Shell remote = shell.through("--port", server.port());
      for (String line : SCRIPT.lines().toList()) {
        Shell.Result direct = run(shell, line);
        assertThat(direct.code()).as("%s: %s", line, direct.err()).isEqualTo(line.charAt(0) - '0');
        assertThat(direct.err()).doesNotContain("\tat ");
        assertThat(run(remote, line)).as(line).isEqualTo(direct);
      }
    }
  }

  @Test
  void conditionsPastTheServersLimitsAreStillAnswered() {
    shell.pipe("n,m\n1,1\n999,999\n1500,1500\n", "import DIR t - --sorted n --hashed m").ok();
    String thousand = IntStream.range(0, 1000).boxed().toList().toString().replace(" ", "");
    String query =
        "query DIR t --count --where n=%s --where n=%1$s --where m=%1$s".formatted(thousand)
            + " --where m!=1".repeat(40);
    assertThat(shell.run(query).ok()).isEqualTo("1\n");
    try (Store store = Store.open(shell.directory());
        Server server = Server.start(store, ServerOptions.defaults().port(0))) {
      assertThat(shell.through("--port", server.port()).run(query).ok()).isEqualTo("1\n");
    }
  }

  /** Leaves out the store's name, and the figures that depend on when it was last closed. */
  private Shell.Result run(Shell in, String line) {
    List<String> parts =
        List.of(
            line.substring(2)
                .replace("MAPDB", scratch.resolve("old.db").toString())
                .split(" \\| "));
    Shell.Result result = in.pipe(parts.get(0).replace('~', '\n'), parts.get(parts.size() - 1));
    return new Shell.Result(
        result.code(),
        result.out().replaceAll("(?m)^(last commit|log bytes|index bytes) +\\d+$", "$1"),
        result.err().replaceAll(" in (the server at )?\\S+; it has", "; it has"));
  }
}
