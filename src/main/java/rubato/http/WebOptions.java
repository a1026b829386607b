package rubato.http;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalLong;
import rubato.model.BadInputException;
import rubato.model.work.Names;

/**
 * Where and how the door listens.
 *
 * @param port 0 for any that is free. With none, it is the usual one if that is free, or else any.
 * @param certificate a PEM file with the server's certificate and its chain, for TLS
 * @param key the PEM file with its private key
 * @param behindProxy whether a proxy in front sees to TLS
 * @param givenToken an operator's token, from the environment
 */
public record WebOptions(
    String host,
    OptionalLong port,
    Optional<Path> certificate,
    Optional<Path> key,
    boolean behindProxy,
    Optional<String> givenToken) {
  public static final String LOOPBACK = "127.0.0.1";
  public static final int USUAL_PORT = 8150;

  private static final String TOKEN = "RUBATO_TOKEN";
  private static final int SHORTEST_ON_A_NETWORK = 16;

  public WebOptions {
    if (port.orElse(0) < 0 || port.orElse(0) > 65_535) {
      throw new BadInputException("a port is from 0 to 65535, not " + port.orElse(0));
    }
    if (certificate.isPresent() != key.isPresent()) {
      throw new BadInputException("TLS needs both a certificate and its key");
    }
    boolean local = address(host).isLoopbackAddress();
    if (!local && certificate.isEmpty() && !behindProxy) {
      throw new BadInputException(
          "on "
              + Names.clip(host)
              + " tokens would cross the network in the clear; give a TLS certificate and its key,"
              + " or say that a proxy in front sees to TLS");
    }
    if (givenToken.filter(token -> !token.matches("[!-~]+")).isPresent()) {
      throw new BadInputException(
          TOKEN + " may have only letters, digits and signs of ASCII, and no space");
    }
    if ((!local || behindProxy)
        && givenToken.filter(token -> token.length() < SHORTEST_ON_A_NETWORK).isPresent()) {
      throw new BadInputException(
          TOKEN
              + " could be guessed; on a network it needs "
              + SHORTEST_ON_A_NETWORK
              + " characters or more");
    }
  }

  public static Optional<String> tokenOfEnvironment() {
    return Optional.ofNullable(System.getenv(TOKEN))
        .map(String::strip)
        .filter(token -> !token.isEmpty());
  }

  static InetAddress address(String host) {
    try {
      return InetAddress.getByName(host);
    } catch (UnknownHostException unknown) {
      throw new BadInputException(
          "there is no host '"
              + Names.clip(host)
              + "'; give an address of this machine, or 0.0.0.0 for all",
          unknown);
    }
  }

  @Override
  public String toString() {
    return host;
  }
}
