package io.tridex.cli.internal.remote;

import io.tridex.cli.internal.text.Failure;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.ProtocolException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** The client's side of TLS. It always checks the certificate, and that it is for the host. */
final class Tls {
  private final @Nullable Path authorities;
  private final SSLContext context;

  /** Trusts the certificates in a PEM file, or without one those that Java trusts. */
  Tls(@Nullable Path authorities) {
    this.authorities = authorities;
    try {
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(authorities == null ? null : read(authorities));
      context = SSLContext.getInstance("TLS");
      context.init(null, trust.getTrustManagers(), null);
    } catch (GeneralSecurityException e) {
      throw new Failure("Cannot set up TLS: " + e.getMessage());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static KeyStore read(Path file) throws IOException, GeneralSecurityException {
    KeyStore trusted = KeyStore.getInstance(KeyStore.getDefaultType());
    trusted.load(null, null);
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      for (Certificate one : CertificateFactory.getInstance("X.509").generateCertificates(in)) {
        trusted.setCertificateEntry(Integer.toString(trusted.size()), one);
      }
    } catch (CertificateException e) {
      throw new Failure(file + " is not a file of PEM certificates: " + e.getMessage());
    }
    if (trusted.size() == 0) {
      throw new Failure(file + " is not a file of PEM certificates: it has none");
    }
    return trusted;
  }

  Socket secure(Socket plain, Endpoint.Tcp server) throws IOException {
    SSLSocket socket =
        (SSLSocket)
            context.getSocketFactory().createSocket(plain, server.host(), server.port(), true);
    SSLParameters parameters = socket.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    socket.setSSLParameters(parameters);
    try {
      socket.startHandshake();
      return socket;
    } catch (IOException e) {
      if (e.getCause() instanceof CertificateException reason) {
        throw new Failure("The certificate of the server at " + server + " " + fault(reason));
      }
      throw new ProtocolException("the TLS handshake failed (" + e.getMessage() + ")");
    }
  }

  /** The JDK tells a wrong name from a wrong chain only by the class of the exception. */
  private String fault(CertificateException reason) {
    if (reason.getClass() == CertificateException.class) {
      return "is for another name (%s); give that name with --host".formatted(reason.getMessage());
    }
    Throwable root = reason;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    return "is not trusted (%s); %s"
        .formatted(
            root.getMessage(),
            authorities == null
                ? "name it or its authority with --tls-ca FILE"
                : authorities + " must hold it or its authority");
  }
}
