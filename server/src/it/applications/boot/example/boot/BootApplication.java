package example.boot;

import example.library.Library;
import example.served.Served;
import io.lettuce.core.RedisClient;
import io.lettuce.core.api.StatefulRedisConnection;
import io.netty.util.Version;
import io.tridex.Codec;
import io.tridex.KeyType;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.server.Server;
import io.tridex.server.ServerOptions;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerResponse;

/** Has a store and its server as beans, beside WebFlux and Lettuce on Boot's own Netty. */
@SpringBootApplication(proxyBeanMethods = false)
public class BootApplication {
  public record Order(String item, int count) {}

  public static void main(String[] args) throws Exception {
    try (ConfigurableApplicationContext context =
        SpringApplication.run(
            BootApplication.class,
            "--server.address=127.0.0.1",
            "--server.port=0",
            "--server.shutdown=immediate",
            "--logging.level.root=warn")) {
      String port = context.getEnvironment().getProperty("local.server.port");
      WebClient web = WebClient.create("http://127.0.0.1:" + port);
      System.out.println("web: " + web.get().retrieve().bodyToMono(Order.class).block());

      RedisClient lettuce =
          RedisClient.create("redis://127.0.0.1:" + context.getBean(Server.class).port());
      try (StatefulRedisConnection<String, String> connection = lettuce.connect()) {
        System.out.println("lettuce: " + connection.sync().incrby("n", 5));
      } finally {
        lettuce.shutdown();
      }
      System.out.println("netty: " + Version.identify().get("netty-common").artifactVersion());

      Library.main(args);
      Served.main(args);
    }
  }

  @Bean
  Store store() {
    return Store.inMemory();
  }

  @Bean
  Server server(Store store) {
    return Server.start(store, ServerOptions.defaults().port(0));
  }

  @Bean
  RouterFunction<ServerResponse> routes(Store store) {
    Table<Long, Order> orders = store.table("orders", KeyType.LONG, Codec.json(Order.class));
    orders.put(1L, new Order("tea", 2));
    return RouterFunctions.route()
        .GET("/", request -> ServerResponse.ok().bodyValue(orders.get(1L)))
        .build();
  }
}
