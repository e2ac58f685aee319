/**
 * File names made from users' text, for uploads and recordings. It creates files and reads none.
 */
package org.telepresence.common.files;
