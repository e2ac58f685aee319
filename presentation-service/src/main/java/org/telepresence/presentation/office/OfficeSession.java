package org.telepresence.presentation.office;

import com.sun.star.beans.XPropertySet;
import com.sun.star.bridge.XBridge;
import com.sun.star.bridge.XBridgeFactory;
import com.sun.star.comp.helper.Bootstrap;
import com.sun.star.frame.XComponentLoader;
import com.sun.star.frame.XDesktop;
import com.sun.star.lang.XMultiComponentFactory;
import com.sun.star.ucb.ContentProviderInfo;
import com.sun.star.ucb.XContentProviderManager;
import com.sun.star.uno.XComponentContext;
import java.io.IOException;
import java.nio.channels.SocketChannel;
import java.util.regex.Pattern;
import org.jodconverter.core.office.OfficeException;
import org.jodconverter.core.office.OfficeManager;
import org.jodconverter.core.task.OfficeTask;
import org.jodconverter.local.office.LocalOfficeContext;
import org.jodconverter.local.office.utils.Lo;
import org.jspecify.annotations.Nullable;

/**
 * JODConverter's way to one LibreOffice. Its own managers reach a pipe only through a native
 * library that distributions do not install, and leave the process behind when the JVM is killed.
 */
final class OfficeSession implements OfficeManager {
  private record Remote(
      XMultiComponentFactory getServiceManager,
      XComponentContext getComponentContext,
      XComponentLoader getComponentLoader,
      XDesktop getDesktop)
      implements LocalOfficeContext {}

  private static final Pattern LOCAL_SCHEMES =
      Pattern.compile(
          "^\"?(file|vnd.libreoffice.image|vnd.sun.star.(expand|hier|pkg|tdoc|zip))\\b");

  private volatile @Nullable UnoChannel channel;
  private volatile @Nullable Remote remote;

  /** False while LibreOffice does not listen yet. */
  boolean connect(OfficeAddress address) throws Exception {
    UnoChannel opened;
    try {
      opened = new UnoChannel(SocketChannel.open(address.socket()), address.name());
    } catch (IOException notYet) {
      return false;
    }
    channel = opened;
    XComponentContext local = Bootstrap.createInitialComponentContext(null);
    Object bridges =
        local
            .getServiceManager()
            .createInstanceWithContext("com.sun.star.bridge.BridgeFactory", local);
    XBridge bridge = Lo.qi(XBridgeFactory.class, bridges).createBridge("", "urp", opened, null);
    XMultiComponentFactory services =
        Lo.qi(XMultiComponentFactory.class, bridge.getInstance("StarOffice.ServiceManager"));
    XComponentContext context =
        Lo.qi(
            XComponentContext.class,
            Lo.qi(XPropertySet.class, services).getPropertyValue("DefaultContext"));
    forgetTheNetwork(
        services.createInstanceWithContext("com.sun.star.ucb.UniversalContentBroker", context));
    Object desktop = services.createInstanceWithContext("com.sun.star.frame.Desktop", context);
    remote =
        new Remote(
            services,
            context,
            Lo.qi(XComponentLoader.class, desktop),
            Lo.qi(XDesktop.class, desktop));
    return true;
  }

  /** Every URL is opened through this broker, which is left with no provider for remote ones. */
  private static void forgetTheNetwork(Object broker) {
    XContentProviderManager providers = Lo.qi(XContentProviderManager.class, broker);
    for (ContentProviderInfo provider : providers.queryContentProviders()) {
      if (!LOCAL_SCHEMES.matcher(provider.Scheme).find()) {
        providers.deregisterContentProvider(provider.ContentProvider, provider.Scheme);
      }
    }
  }

  @Override
  public void execute(OfficeTask task) throws OfficeException {
    Remote connected = remote;
    if (connected == null) {
      throw new OfficeException("LibreOffice is not connected");
    }
    task.execute(connected);
  }

  @Override
  public boolean isRunning() {
    UnoChannel opened = channel;
    return opened != null && opened.isOpen();
  }

  @Override
  public void start() throws OfficeException {
    throw new OfficeException("a session starts by connecting");
  }

  @Override
  public void stop() {
    UnoChannel opened = channel;
    if (opened != null) {
      opened.close();
    }
  }
}
