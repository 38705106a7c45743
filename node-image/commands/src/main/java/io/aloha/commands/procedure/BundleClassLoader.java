package io.aloha.commands.procedure;

import io.aloha.procedure.Procedure;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import java.util.Collections;
import java.util.Enumeration;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Loads classes from unpacked jars. They see the JDK and the procedure API, but none of the node's
 * own libraries, which change from release to release.
 */
final class BundleClassLoader extends ClassLoader {
  private static final String API = Procedure.class.getPackageName() + ".";

  private final Map<String, byte[]> files;

  BundleClassLoader(Map<String, byte[]> files) {
    super("procedures", ClassLoader.getPlatformClassLoader());
    this.files = files;
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    if (name.startsWith(API) && name.indexOf('.', API.length()) < 0) {
      return Class.forName(name, false, Procedure.class.getClassLoader());
    }
    byte[] code = files.get(name.replace('.', '/') + ".class");
    if (code == null) {
      throw new ClassNotFoundException(name);
    }
    return defineClass(name, code, 0, code.length);
  }

  @Override
  protected Enumeration<URL> findResources(String name) {
    return Collections.enumeration(Stream.ofNullable(findResource(name)).toList());
  }

  @Override
  @SuppressWarnings("deprecation") // Its replacement needs Java 20.
  protected @Nullable URL findResource(String name) {
    byte[] content = files.get(name);
    try {
      return content == null
          ? null
          : new URL("procedures", "", -1, "/" + name, new Handler(content));
    } catch (MalformedURLException impossible) {
      throw new IllegalStateException("a URL with its own handler is never malformed", impossible);
    }
  }

  private static final class Handler extends URLStreamHandler {
    private final byte[] content;

    Handler(byte[] content) {
      this.content = content;
    }

    @Override
    protected URLConnection openConnection(URL url) {
      return new URLConnection(url) {
        @Override
        public void connect() {}

        @Override
        public InputStream getInputStream() {
          return new ByteArrayInputStream(content);
        }
      };
    }
  }
}
