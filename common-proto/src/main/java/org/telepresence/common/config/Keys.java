package org.telepresence.common.config;

import java.lang.reflect.Field;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/** Every key that the key classes declare, by name. */
public final class Keys {
  private static final SortedMap<String, Key<?>> BY_NAME =
      collect(
          List.of(
              NodeKeys.class,
              SipKeys.class,
              BridgeKeys.class,
              NetworkKeys.class,
              AudioKeys.class,
              VideoKeys.class,
              RecordKeys.class,
              PresentationKeys.class));

  private Keys() {}

  /** Sorted by name. */
  public static Collection<Key<?>> all() {
    return Collections.unmodifiableCollection(BY_NAME.values());
  }

  public static Optional<Key<?>> named(String name) {
    return Optional.ofNullable(BY_NAME.get(name));
  }

  private static SortedMap<String, Key<?>> collect(List<Class<?>> groups) {
    SortedMap<String, Key<?>> keys = new TreeMap<>();
    for (Class<?> group : groups) {
      for (Field field : group.getFields()) {
        try {
          if (field.get(null) instanceof Key<?> key) {
            keys.put(key.name(), key);
          }
        } catch (IllegalAccessException e) {
          throw new LinkageError("cannot read " + field, e);
        }
      }
    }
    return keys;
  }
}
