package org.sojourn.engine.markov;

import java.util.Arrays;

/** Gives each distinct pair of ints a number, from 0 in order of first appearance. It boxes nothing, as there are millions. */
final class Pairs {
    private long[] pairs = new long[16];

    /** Open addressing; each place holds a pair's number plus 1. */
    private int[] places = new int[32];

    private int size;

    int of(int first, int second) {
        long pair = ((long) first << 32) | (second & 0xffffffffL);
        int place = find(pair);
        if (places[place] != 0) {
            return places[place] - 1;
        }
        pairs[size] = pair;
        places[place] = ++size;
        if (size == pairs.length) {
            pairs = Arrays.copyOf(pairs, 2 * size);
            places = new int[4 * size];
            for (int number = 0; number < size; number++) {
                places[find(pairs[number])] = number + 1;
            }
        }
        return size - 1;
    }

    private int find(long pair) {
        int place = (int) ((pair * 0x9E3779B97F4A7C15L) >>> 33) & (places.length - 1);
        while (places[place] != 0 && pairs[places[place] - 1] != pair) {
            place = (place + 1) & (places.length - 1);
        }
        return place;
    }

    int size() {
        return size;
    }

    int first(int number) {
        return (int) (pairs[number] >> 32);
    }

    int second(int number) {
        return (int) pairs[number];
    }
}
