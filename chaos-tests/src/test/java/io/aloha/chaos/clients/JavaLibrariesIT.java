package io.aloha.chaos.clients;

import static io.aloha.tools.client.FrontEndEndpoint.LOOPBACK;
import static org.assertj.core.api.Assertions.assertThat;

import io.lettuce.core.RedisURI;
import io.lettuce.core.TransactionResult;
import io.lettuce.core.api.sync.RedisCommands;
import java.util.List;
import org.junit.jupiter.api.Test;
import redis.clients.jedis.AbstractTransaction;
import redis.clients.jedis.RedisClient;

/**
 * Each library moves money between partitions three times: in a plain block, in one whose watched
 * key another connection changes, and in one whose watched keys stay.
 */
class JavaLibrariesIT extends ClientTestBase {
  @Test
  void jedisRunsTransactionsWithItsDefaults() {
    try (RedisClient jedis =
        RedisClient.create(LOOPBACK, cluster.port(1), null, ClientTestCluster.PASSWORD)) {
      try (AbstractTransaction plain = jedis.multi()) {
        assertThat(move(plain)).containsExactly(90L, 110L);
      }
      try (AbstractTransaction watching = jedis.transaction(false)) {
        watching.watch(LEFT, RIGHT);
        jedis.incr(RIGHT);
        watching.multi();
        assertThat(move(watching)).isNull();
        watching.watch(LEFT, RIGHT);
        watching.multi();
        assertThat(move(watching)).containsExactly(80L, 121L);
      }
    }
    assertThat(balances()).isEqualTo("80 121");
  }

  @Test
  void lettuceRunsTransactionsWithItsDefaults() {
    RedisURI uri =
        RedisURI.Builder.redis(LOOPBACK, cluster.port(1))
            .withPassword(ClientTestCluster.PASSWORD.toCharArray())
            .build();
    try (io.lettuce.core.RedisClient lettuce = io.lettuce.core.RedisClient.create(uri)) {
      RedisCommands<String, String> redis = lettuce.connect().sync();
      assertThat(move(redis).stream()).containsExactly(90L, 110L);
      redis.watch(LEFT, RIGHT);
      lettuce.connect().sync().incr(RIGHT);
      assertThat(move(redis).wasDiscarded()).isTrue();
      redis.watch(LEFT, RIGHT);
      assertThat(move(redis).stream()).containsExactly(80L, 121L);
    }
    assertThat(balances()).isEqualTo("80 121");
  }

  private static List<Object> move(AbstractTransaction block) {
    block.decrBy(LEFT, 10);
    block.incrBy(RIGHT, 10);
    return block.exec();
  }

  private static TransactionResult move(RedisCommands<String, String> redis) {
    redis.multi();
    redis.decrby(LEFT, 10);
    redis.incrby(RIGHT, 10);
    return redis.exec();
  }
}
