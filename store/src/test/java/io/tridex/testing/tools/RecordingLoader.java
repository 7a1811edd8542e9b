package io.tridex.testing.tools;

import java.io.File;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Loads the tests' class path anew, and tells which classes were asked for. */
public final class RecordingLoader extends URLClassLoader {
  private final List<String> loaded = new CopyOnWriteArrayList<>();

  /** Takes directories to search before the class path. */
  public RecordingLoader(Path... first) throws MalformedURLException {
    super(new URL[0], ClassLoader.getPlatformClassLoader());
    for (Path directory : first) {
      addURL(directory.toUri().toURL());
    }
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      addURL(Path.of(entry).toUri().toURL());
    }
  }

  public List<String> loaded() {
    return List.copyOf(loaded);
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    loaded.add(name);
    return super.findClass(name);
  }
}
