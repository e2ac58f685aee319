package org.telepresence.presentation.office;

import com.sun.star.beans.XPropertySet;
import com.sun.star.drawing.XDrawPages;
import com.sun.star.drawing.XDrawPagesSupplier;
import com.sun.star.frame.XModel;
import com.sun.star.frame.XStorable;
import com.sun.star.lang.XComponent;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.regex.Pattern;
import org.jodconverter.core.document.DocumentFamily;
import org.jodconverter.core.office.OfficeContext;
import org.jodconverter.local.filter.Filter;
import org.jodconverter.local.filter.FilterChain;
import org.jodconverter.local.office.LocalOfficeUtils;
import org.jodconverter.local.office.utils.Lo;
import org.telepresence.common.bus.Refusal;
import org.telepresence.common.config.PresentationKeys;
import org.telepresence.common.config.Settings;

/** Runs between loading and export: refuses what it can early, and hurries the first slide. */
record Inspection(Settings settings, Conversion conversion, Path draft) implements Filter {
  /** Up to here, a second export delays the deck by more than it gains for the first slide. */
  private static final int SHORT_DECK = 15;

  private static final Pattern OFFICE_FILTERS =
      Pattern.compile(
          "^(impress|draw|writer|calc|math)8|MS |Office Open XML|OOXML|StarOffice XML|Rich Text"
              + "|Apple |Visio|Publisher");

  @Override
  public void doFilter(OfficeContext context, XComponent document, FilterChain chain)
      throws Exception {
    if (misread(Lo.qi(XModel.class, document))) {
      throw new Refusal(Refusal.Reason.INVALID, OfficeProcess.DAMAGED);
    }
    if (LocalOfficeUtils.getDocumentFamily(document) == DocumentFamily.PRESENTATION) {
      XDrawPages slides = Lo.qi(XDrawPagesSupplier.class, document).getDrawPages();
      PresentationKeys.checkPages(settings, slides.getCount());
      if (slides.getCount() > SHORT_DECK && visible(slides.getByIndex(0))) {
        exportFirstSlide(document);
      }
    }
    chain.doFilter(context, document);
  }

  /** When the right filter fails, LibreOffice guesses on until one takes the bytes for text. */
  private boolean misread(XModel model) {
    return !conversion.extension().equals("txt")
        && Arrays.stream(model.getArgs())
            .filter(argument -> argument.Name.equals("FilterName"))
            .noneMatch(filter -> OFFICE_FILTERS.matcher(filter.Value.toString()).find());
  }

  private static boolean visible(Object slide) throws com.sun.star.uno.Exception {
    return Boolean.TRUE.equals(Lo.qi(XPropertySet.class, slide).getPropertyValue("Visible"));
  }

  private void exportFirstSlide(XComponent document) throws com.sun.star.io.IOException {
    Map<String, Object> options =
        Map.of("FilterName", "impress_pdf_Export", "FilterData", OfficeProcess.pagesUpTo(1));
    Lo.qi(XStorable.class, document)
        .storeToURL(
            LocalOfficeUtils.toUrl(draft.toFile()), LocalOfficeUtils.toUnoProperties(options));
    OfficeProcess.deliver(draft, conversion.firstPage());
    conversion.onFirstPage().run();
  }
}
