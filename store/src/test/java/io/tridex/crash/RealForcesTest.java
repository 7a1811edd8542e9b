package io.tridex.crash;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jdi.Bootstrap;
import com.sun.jdi.IntegerValue;
import com.sun.jdi.Method;
import com.sun.jdi.ObjectReference;
import com.sun.jdi.ReferenceType;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.connect.Connector;
import com.sun.jdi.connect.ListeningConnector;
import com.sun.jdi.event.BreakpointEvent;
import com.sun.jdi.event.ClassPrepareEvent;
import com.sun.jdi.event.Event;
import com.sun.jdi.event.EventSet;
import com.sun.jdi.event.VMDisconnectEvent;
import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.Durability;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.internal.disk.FileDisk;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.tools.ChildJvm;
import io.tridex.testing.tools.Tunings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * The forces that reach the operating system. A debugger stops a child at the JDK's last step
 * before the system call, and reads which file the descriptor is. The flight recorder of Java 17
 * does not see the kind of channel that the store forces with.
 */
@EnabledOnOs(OS.LINUX)
class RealForcesTest {
  private static final String LOG = "a/b/log-000000000001.tdx";

  @TempDir Path root;

  @Test
  void everyPromisedForceReachesTheOperatingSystem() throws Exception {
    List<List<String>> forced = forcesOfEachStep();

    assertThat(forced).hasSize(6);
    assertThat(forced.get(0)).as("creating").containsSubsequence("", "a", LOG + ".tmp", "a/b", LOG);
    assertThat(forced.get(1)).as("a SYNC commit").contains(LOG);
    assertThat(forced.get(2))
        .as("closing")
        .containsSubsequence("a/b/pages-000000000001.tdx", "a/b", "a/b/checkpoint.tdx.tmp", "a/b");
    assertThat(forced.get(3)).as("ASYNC commits").isEmpty();
    assertThat(forced.get(4)).as("sync()").contains(LOG);
    assertThat(forced.get(5))
        .as("a backup")
        .containsSubsequence("", "copy", "copy/log-000000000001.tdx", "copy", "copy");
  }

  private List<List<String>> forcesOfEachStep() throws Exception {
    ListeningConnector connector =
        Bootstrap.virtualMachineManager().listeningConnectors().stream()
            .filter(candidate -> candidate.transport().name().equals("dt_socket"))
            .findFirst()
            .orElseThrow();
    Map<String, Connector.Argument> arguments = connector.defaultArguments();
    arguments.get("localAddress").setValue("127.0.0.1");
    arguments.get("timeout").setValue("60000");
    String port = connector.startListening(arguments).replaceAll(".*:", "");
    String agent = "-agentlib:jdwp=transport=dt_socket,suspend=y,address=127.0.0.1:" + port;
    try (ChildJvm child = new ChildJvm(List.of(), List.of(agent), Steps.class, root)) {
      return follow(connector.accept(arguments), child.pid());
    } finally {
      connector.stopListening(arguments);
    }
  }

  private List<List<String>> follow(VirtualMachine vm, long pid) throws Exception {
    for (String name : List.of("sun.nio.ch.*", Steps.class.getName())) {
      var request = vm.eventRequestManager().createClassPrepareRequest();
      request.addClassFilter(name);
      request.enable();
    }
    vm.allClasses().forEach(type -> breakIn(vm, type));
    List<List<String>> steps = new ArrayList<>();
    List<String> files = new ArrayList<>();
    while (true) {
      EventSet events = vm.eventQueue().remove(60_000);
      for (Event event : events) {
        if (event instanceof VMDisconnectEvent) {
          return steps;
        } else if (event instanceof ClassPrepareEvent prepared) {
          breakIn(vm, prepared.referenceType());
        } else if (event instanceof BreakpointEvent stop) {
          switch (stop.location().method().name()) {
            case "force" -> files.add(fileOf(stop, pid));
            case "done" -> steps.add(List.copyOf(files));
            default -> files.clear();
          }
        }
      }
      events.resume();
    }
  }

  private static void breakIn(VirtualMachine vm, ReferenceType type) {
    List<String> names =
        type.name().equals(Steps.class.getName())
            ? List.of("begin", "done")
            : type.name().endsWith("FileDispatcherImpl") && type.isPrepared()
                ? List.of("force")
                : List.of();
    for (Method method : names.isEmpty() ? List.<Method>of() : type.methods()) {
      if (names.contains(method.name())) {
        vm.eventRequestManager().createBreakpointRequest(method.location()).enable();
      }
    }
  }

  private String fileOf(BreakpointEvent stop, long pid) throws Exception {
    var descriptor = (ObjectReference) stop.thread().frame(0).getArgumentValues().get(0);
    var number = (IntegerValue) descriptor.getValue(descriptor.referenceType().fieldByName("fd"));
    Path file = Files.readSymbolicLink(Path.of("/proc/" + pid + "/fd/" + number.value()));
    return root.toRealPath().relativize(file).toString();
  }

  /** Has no background threads, so that each force belongs to the step that it falls in. */
  static final class Steps {
    private static final Tuning QUIET = Tunings.with(Tuning.DEFAULT, Map.of("background", false));

    private Steps() {}

    public static void main(String[] arguments) {
      Path root = Path.of(arguments[0]);
      begin();
      Store first = Bridge.open(new FileDisk(root.resolve("a/b")), Options.defaults(), QUIET);
      done();
      Table<Integer, String> synced = first.table("t", KeyType.INT, Codec.STRING);
      step(() -> synced.put(0, "v"));
      step(first::close);
      Options async = Options.defaults().durability(Durability.ASYNC);
      try (Store store = Bridge.open(new FileDisk(root.resolve("a/b")), async, QUIET)) {
        Table<Integer, String> table = store.table("t", KeyType.INT, Codec.STRING);
        step(() -> IntStream.range(0, 600).forEach(key -> table.put(key, "v")));
        step(store::sync);
        step(() -> store.backup(root.resolve("copy")));
      }
    }

    private static void step(Runnable step) {
      begin();
      step.run();
      done();
    }

    /** The debugger stops here. */
    private static void begin() {}

    private static void done() {}
  }
}
