/** Maximum likelihood and least squares, with profile intervals. */
@NullMarked
package org.sojourn.engine.optimum;

import org.jspecify.annotations.NullMarked;
