package org.telepresence.presentation.office;

import java.nio.file.Path;

/**
 * What to convert, and where to.
 *
 * @param extension tells LibreOffice the likely format
 * @param firstPage where the first slide of a long deck is written, alone and beforehand
 * @param onFirstPage is then called, on another thread
 */
public record Conversion(
    Path source, String extension, Path pdf, Path firstPage, Runnable onFirstPage) {}
