/** What a model foresees for one kind of person, whatever its family. */
@NullMarked
package org.sojourn.engine.outlook;

import org.jspecify.annotations.NullMarked;
