package org.sojourn.schemas;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/** The brokers that a process works with, once they have the pipeline's topics. */
public final class Cluster {
    /** How long a call waits for a broker that does not answer. */
    static final Duration PATIENCE = Duration.ofSeconds(20);

    private static final int MOST_REPLICAS = 3;

    private final String servers;
    private final String instance;
    private final Map<Topic, Integer> partitions = new EnumMap<>(Topic.class);
    private final int replicas;
    private final String id;

    /**
     * Connects, and creates the topics that are missing.
     *
     * @param instance names this process across restarts, so that its groups need not wait for the old one to time out
     */
    public Cluster(String servers, String instance) {
        this.servers = servers;
        this.instance = instance;
        try (Admin admin = Admin.create(settings())) {
            var described = admin.describeCluster();
            replicas =
                    Math.min(MOST_REPLICAS, Publisher.await(described.nodes()).size());
            id = Publisher.await(described.clusterId());
            createTopics(admin);
        } catch (KafkaException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            throw new Refusal("cannot use Kafka at " + servers + ": "
                    + (e instanceof RetriableException ? "no broker answers there" : cause.getMessage()));
        }
        if (partitions(Topic.EVENTS) != partitions(Topic.HISTORIES)) {
            throw new Refusal(
                    Topic.EVENTS.title() + " and " + Topic.HISTORIES.title() + " must have equally many partitions");
        }
    }

    private void createTopics(Admin admin) {
        var created = admin.createTopics(Stream.of(Topic.values())
                .map(topic ->
                        new NewTopic(topic.title(), topic.partitions(), (short) replicas).configs(topic.settings()))
                .toList());
        for (Topic topic : Topic.values()) {
            try {
                partitions.put(topic, Publisher.await(created.numPartitions(topic.title())));
            } catch (TopicExistsException kept) {
                var described = admin.describeTopics(List.of(topic.title())).allTopicNames();
                partitions.put(
                        topic,
                        requireNonNull(Publisher.await(described).get(topic.title()))
                                .partitions()
                                .size());
            }
        }
    }

    public String id() {
        return id;
    }

    public String servers() {
        return servers;
    }

    public String instance() {
        return instance;
    }

    public int replicas() {
        return replicas;
    }

    public int partitions(Topic topic) {
        return requireNonNull(partitions.get(topic));
    }

    Map<String, Object> settings() {
        return new HashMap<>(Map.of(
                CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG,
                servers,
                CommonClientConfigs.DEFAULT_API_TIMEOUT_MS_CONFIG,
                (int) PATIENCE.toMillis(),
                CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG,
                (int) PATIENCE.toMillis() / 2,
                "enable.metrics.push",
                false));
    }

    /** A consumer that is given its partitions, and sees only what transactions have committed. */
    KafkaConsumer<String, byte[]> consumer() {
        // A waiting fetch holds up the next request on its connection, so readers that answer users wait briefly.
        return consumer(
                Map.of(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 10, ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 5000));
    }

    /** A member of a group that shares a topic's partitions, and commits offsets only when told. */
    public KafkaConsumer<String, byte[]> member(String group) {
        return consumer(Map.of(
                ConsumerConfig.GROUP_ID_CONFIG,
                group,
                ConsumerConfig.GROUP_INSTANCE_ID_CONFIG,
                instance,
                ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG,
                15_000,
                ConsumerConfig.MAX_POLL_INTERVAL_MS_CONFIG,
                (int) Duration.ofMinutes(30).toMillis(),
                ConsumerConfig.MAX_POLL_RECORDS_CONFIG,
                1));
    }

    private KafkaConsumer<String, byte[]> consumer(Map<String, Object> own) {
        Map<String, Object> settings = settings();
        settings.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        settings.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        settings.putAll(own);
        return new KafkaConsumer<>(settings, new StringDeserializer(), new ByteArrayDeserializer());
    }
}
