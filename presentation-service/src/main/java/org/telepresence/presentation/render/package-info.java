/**
 * Draws pages of PDFs and images as JPEG. The drawing runs in a child JVM with a capped heap, which
 * reads the documents and writes nothing but its replies and PDFBox's font cache.
 */
package org.telepresence.presentation.render;
