/** The files of uploaded decks. It blocks, and touches nothing outside the base folder. */
package org.telepresence.presentation.store;
