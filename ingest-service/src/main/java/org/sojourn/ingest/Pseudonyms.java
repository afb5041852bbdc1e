package org.sojourn.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.util.HexFormat;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.sojourn.schemas.Keys;

/** Turns ids into keyed hashes: the first 128 bits of HMAC-SHA-256 over {@code programme/id}. For one thread. */
final class Pseudonyms {
    private static final String ALGORITHM = "HmacSHA256";

    private final Mac mac;

    Pseudonyms(String key) {
        try {
            mac = Mac.getInstance(ALGORITHM);
            mac.init(new SecretKeySpec(key.getBytes(UTF_8), ALGORITHM));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    String of(String programme, String id) {
        return HexFormat.of().formatHex(mac.doFinal(Keys.of(programme, id).getBytes(UTF_8)), 0, 16);
    }

    /** Tells keys apart. No programme has an empty name, so this is nobody's pseudonym. */
    String keyCheck() {
        return of("", "key check");
    }
}
