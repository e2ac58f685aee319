/**
 * Converts office documents to PDF with JODConverter, on a LibreOffice process that this node owns
 * and that runs no macro and follows no link.
 */
package org.telepresence.presentation.office;
