package org.telepresence.media.audio.send;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.telepresence.media.audio.mixer.Mix;
import org.telepresence.media.audio.mixer.Pivot;

/** A bridge's encoders: one for each recipe in common use, and one for each caller set apart. */
public final class Outputs {
  private final List<Output> all = new ArrayList<>();
  private final Map<Recipe, Output> common = new HashMap<>();
  private final Pivot pivot;
  private long mixedMs;

  public Outputs(Pivot pivot) {
    this.pivot = pivot;
  }

  public int count() {
    return all.size();
  }

  /** Encodes and sends this tick's sound. */
  public void write(Mix mix, long tickNs) {
    for (int i = 0; i < all.size(); i++) {
      Output output = all.get(i);
      // Whoever hears something of their own is alone on their output.
      Sender first = output.audience.get(0);
      try {
        output.write(mix, first.without(), first.with(), tickNs);
      } catch (RuntimeException e) {
        output.audience.forEach(sender -> sender.fail(e));
      }
    }
    mixedMs += pivot.tickMs();
  }

  int tickMs() {
    return pivot.tickMs();
  }

  @Nullable Output common(Recipe recipe) {
    return common.get(recipe);
  }

  /** Puts a new caller on the common output for their recipe. */
  Output enter(Sender sender, Recipe recipe) {
    Output output = common.get(recipe);
    if (output == null) {
      output = new Output(recipe, pivot, mixedMs);
      all.add(output);
      share(output);
    }
    output.audience.add(sender);
    return output;
  }

  /** Gives a caller on a common output one of their own that continues it. */
  Output setApart(Sender sender, Output from) {
    if (from.audience.size() == 1) {
      common.remove(from.recipe());
      return from;
    }
    Output own = from.fork();
    all.add(own);
    from.audience.remove(sender);
    own.audience.add(sender);
    return own;
  }

  /** Makes a caller's own output the common one for its recipe, which has none. */
  void share(Output output) {
    common.put(output.recipe(), output);
  }

  void leave(Sender sender, Output output) {
    output.audience.remove(sender);
    if (output.audience.isEmpty()) {
      common.remove(output.recipe(), output);
      all.remove(output);
      output.close();
    }
  }
}
