package org.telepresence.presentation.render;

import java.nio.file.Path;

/** A file that has pages: a PDF, or else an image. */
public record Document(Path file, boolean pdf) {}
