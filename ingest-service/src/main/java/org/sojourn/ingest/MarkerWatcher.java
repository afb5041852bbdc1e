package org.sojourn.ingest;

import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.sojourn.schemas.Codec;
import org.sojourn.schemas.Keys;
import org.sojourn.schemas.Topic;
import org.sojourn.schemas.avro.Marker;
import org.sojourn.schemas.avro.MarkerSeen;

/** Tells the sequencer at which offset each marker landed in the histories. */
record MarkerWatcher(ProcessorContext<String, byte[]> context) implements Node.Stage {
    @Override
    public boolean concerns(String key) {
        return Keys.namesPartition(key);
    }

    @Override
    public boolean take(SpecificRecord record, byte[] bytes, long offset) {
        if (!(record instanceof Marker marker)) {
            return false;
        }
        Node.forward(context, Topic.CONTROL, marker.getProgramme(), Codec.encode(new MarkerSeen(marker, offset)));
        return true;
    }
}
