/** From a model and data to a posterior, and from a posterior to the result that users see. */
@NullMarked
package org.sojourn.engine.fit;

import org.jspecify.annotations.NullMarked;
