package io.tridex.server.internal.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Codec;
import io.tridex.KeyType;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.resp.Reply;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The moments between a claim and its commit, which a socket cannot aim at. */
class WaitingLinesTest {
  @AutoClose private final Store store = Store.inMemory();
  private final WaitingLines lines = new WaitingLines();
  private final Table<byte[], byte[]> jobs = store.table("jobs", KeyType.BYTES, Codec.BYTES);
  private final Session session =
      new Sessions(store, jobs, lines, ClientLimits.forHeap(1 << 30), null).admit("test");

  private final Wait.Taker taker =
      new Wait.Taker() {
        @Override
        public String topic() {
          return "all";
        }

        @Override
        public boolean canTake() {
          return jobs.size() > 0;
        }

        @Override
        public Reply take() {
          return Reply.of(jobs.inserted().removeAll());
        }
      };

  @BeforeEach
  void startWaiting() {
    Request request = new Request(new byte[0][], null);
    store.transaction(() -> session.takeOrWait(store.rawTable("jobs"), taker, 0, request));
    jobs.put(new byte[1], new byte[1]);
  }

  @Test
  void aWaitThatIsGettingARecordCannotBeWithdrawn() {
    store.transaction(lines::serve);
    session.waiting().withdraw();
    assertThat(session.waiting().answer()).isNull();
    lines.settle(null);
    assertThat(session.waiting().answer()).isEqualTo(Reply.of(1));
  }

  @Test
  void aClientThatIsLeavingGetsNoRecordBeforeItsWaitIsWithdrawn() {
    session.leave();
    store.transaction(lines::serve);
    assertThat(jobs.size()).isOne();
  }
}
