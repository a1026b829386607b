package rubato.ros.client.port;

/** A service type, such as {@code std_srvs/srv/Trigger}, and its records. */
public record Service<Q, A>(String type, Class<Q> request, Class<A> response) {}
