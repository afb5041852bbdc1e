/** What a model family must compute: the chance of a path, which is a run of observations on one person. */
@NullMarked
package org.sojourn.engine.path;

import org.jspecify.annotations.NullMarked;
