/** What every reader of user input shares: decoding text, and saying what is wrong and where. */
@NullMarked
package org.sojourn.engine.input;

import org.jspecify.annotations.NullMarked;
