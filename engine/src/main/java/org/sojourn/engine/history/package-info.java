/** The data that a model is fitted to: people's histories and count tables. Ages are in years. */
@NullMarked
package org.sojourn.engine.history;

import org.jspecify.annotations.NullMarked;
