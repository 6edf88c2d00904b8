/* Makes, evaluates and reduces offspring on an OpenCL 1.2 device. The host puts shared.h before
 * this file, and defines Random123's constants. */

enum { RING = 128, REFILL = 64, GROUP = 16 };

/* Words 64 * part to 64 * part + 63 of a block. Each lives in the low half of a 64-bit lane, so
 * that its product needs no shuffling. */
static void random_words(cs_key key, uint purpose, ulong block, uint part, uint *words) {
    for (uint half_part = 0; half_part < 2; half_part++) {
        ulong8 a = (ulong8)(0, 1, 2, 3, 4, 5, 6, 7) + (16 * part + 8 * half_part);
        ulong8 b = key.salt ^ purpose, c = block, d = block >> 32;
#pragma unroll
        for (uint round = 0; round < 10; round++) {
            ulong8 first = (a & UINT_MAX) * PHILOX_M0, second = (c & UINT_MAX) * PHILOX_M1;
            a = second >> 32 ^ (b ^ (key.low + round * PHILOX_W0));
            b = second;
            c = first >> 32 ^ (d ^ (key.high + round * PHILOX_W1));
            d = first;
        }
        ulong16 pairs;
        pairs.even = (a & UINT_MAX) | b << 32;
        pairs.odd = (c & UINT_MAX) | d << 32;
        vstore16(as_uint16(pairs.lo), 2 * half_part, words);
        vstore16(as_uint16(pairs.hi), 2 * half_part + 1, words);
    }
}

/* Reads a trial's slots in order. The ring holds the darts from `dart`'s batch of 64 and the next.
 */
typedef struct {
    __global const cs_mutation *mutation;
    __global const uint *parent;
    cs_key key;
    uint wanted;
    ulong block;
    uint slot, dart;
    ulong hits[2];
    uint places[RING];
    uchar counts[CS_BLOCK_SLOTS];
} reader;

static uint bit_at(__global const uint *words, uint position) {
    return words[position >> 5] >> (position & 31) & 1;
}

static uchar tied_count(const reader *in, uint slot, ushort draw) {
    uint words[REFILL];
    random_words(in->key, CS_FOR_COUNT_TIES, in->block, slot / 16, words);
    uint first = slot % 16 * 4;
    return (uchar)cs_dart_count(in->mutation, draw, upsample(words[first + 1], words[first]));
}

static void draw_counts(reader *in) {
    for (uint part = 0; part < CS_BLOCK_SLOTS / (2 * REFILL); part++) {
        uint words[REFILL];
        random_words(in->key, CS_FOR_COUNTS, in->block, part, words);
        for (uint group = 0; group < REFILL / 8; group++) {
            ushort16 draws = as_ushort16(vload8(group, words));
            /* Truths are -1. Subtracting them compiles to an instruction that Oclgrind gets wrong.
             */
            short16 below = 0, ties = 0;
            for (uint k = 0; k < in->mutation->coarse_count; k++) {
                below += draws < in->mutation->coarse[k];
                ties |= draws == in->mutation->coarse[k];
            }
            uint first = part * 2 * REFILL + 16 * group;
            vstore16(convert_uchar16(-below), 0, in->counts + first);
            ulong4 tied = as_ulong4(ties);
            if (tied.x | tied.y | tied.z | tied.w)
                for (uint i = 0; i < 16; i++)
                    in->counts[first + i] =
                        tied_count(in, first + i, (ushort)(words[8 * group + i / 2] >> i % 2 * 16));
        }
    }
}

/* The hits are right for the first segment only. */
static void draw_darts(reader *in, uint part) {
    uint *places = in->places + part % 2 * REFILL, words[REFILL];
    random_words(in->key, CS_FOR_DARTS, in->block, part, words);
    ulong bits = 0;
    for (uint i = 0; i < REFILL; i++)
        places[i] = cs_dart_place(in->mutation, words[i]);
#pragma unroll 8
    for (uint i = REFILL; i-- > 0;)
        bits = 2 * bits + bit_at(in->parent, places[i]);
    /* A miss may count as a hit, which only loosens the bound that hits give. */
    in->hits[part % 2] = in->wanted ? ~bits : bits;
}

static void seek(reader *in, ulong slot) {
    in->block = slot / CS_BLOCK_SLOTS;
    in->slot = slot % CS_BLOCK_SLOTS;
    draw_counts(in);
    in->dart = 0;
    for (uint i = 0; i < in->slot; i++)
        in->dart += in->counts[i];
    draw_darts(in, in->dart / REFILL);
    draw_darts(in, in->dart / REFILL + 1);
}

/* The number of darts in the slot at hand. */
static uint enter_slot(reader *in) {
    if (in->slot == CS_BLOCK_SLOTS)
        seek(in, (in->block + 1) * CS_BLOCK_SLOTS);
    return in->counts[in->slot];
}

/* There may be at most CS_DART_LIMIT darts. */
static void leave_slots(reader *in, uint slots, uint darts) {
    in->slot += slots;
    in->dart += darts;
    if (in->dart % REFILL < darts)
        draw_darts(in, in->dart / REFILL + 1);
}

/* No offspring gains more than this. */
static uint count_hits(const reader *in, uint darts) {
    uint part = in->dart / REFILL, skip = in->dart % REFILL;
    ulong ahead = in->hits[part % 2] >> skip | in->hits[(part + 1) % 2] << 1 << (63 - skip);
    return (uint)popcount(ahead & ((1ul << darts) - 1));
}

/* Moves past a group of slots, or one, if none of them can gain more than `gain`. Returns how many.
 */
static uint pass_losers(reader *in, uint slots_left, long gain) {
    uint darts = enter_slot(in);
    if (in->slot % GROUP == 0 && slots_left >= GROUP) {
        uint total = 0, most = 0;
        for (uint i = 0; i < GROUP; i++) {
            total += in->counts[in->slot + i];
            most = max(most, (uint)in->counts[in->slot + i]);
        }
        if (total <= CS_DART_LIMIT && min(most, count_hits(in, total)) <= gain) {
            leave_slots(in, GROUP, total);
            return GROUP;
        }
    }
    if (count_hits(in, darts) > gain)
        return 0;
    leave_slots(in, 1, darts);
    return 1;
}

static uint position_of(const reader *in, uint segment, uint dart) {
    return cs_dart_position(in->mutation, segment, in->places[(in->dart + dart) % RING]);
}

static long change_in_ones(const reader *in, uint segment, uint darts) {
    long change = 0;
    for (uint dart = 0; dart < darts; dart++) {
        uint position = position_of(in, segment, dart);
        bool is_void = position == in->mutation->n;
        for (uint earlier = 0; earlier < dart; earlier++)
            is_void |= position_of(in, segment, earlier) == position;
        change += is_void ? 0 : 1 - 2 * (long)bit_at(in->parent, position);
    }
    return change;
}

/* Builds the offspring's words in this segment, and counts all their ones. */
static long ones_in_segment(const reader *in, uint segment, uint darts) {
    ulong first = (ulong)segment * in->mutation->segment_bits;
    ulong end = min(first + in->mutation->segment_bits, (ulong)in->mutation->n);
    long ones = 0;
    for (ulong word = first / 32; word * 32 < end; word++) {
        uint flips = 0, inside = ~0u;
        for (uint dart = 0; dart < darts; dart++) {
            uint position = position_of(in, segment, dart);
            flips |= position >> 5 == word ? 1u << (position & 31) : 0;
        }
        if (word * 32 < first)
            inside <<= first % 32;
        if (word * 32 + 32 > end)
            inside &= (1u << end % 32) - 1;
        ones += popcount((in->parent[word] ^ flips) & inside);
    }
    return ones;
}

static long offspring_ones(reader *in, long parent_ones, bool in_full) {
    long ones = in_full ? 0 : parent_ones;
    for (uint segment = 0; segment < in->mutation->segments; segment++) {
        uint darts = enter_slot(in);
        ones += in_full ? ones_in_segment(in, segment, darts) : change_in_ones(in, segment, darts);
        leave_slots(in, 1, darts);
    }
    return ones;
}

__kernel void patch_parents(__global uint *parents, __global const cs_patch *patches, uint count) {
    size_t i = get_global_id(0);
    if (i < count)
        atomic_xor(&parents[patches[i].word], patches[i].mask);
}

/* `runs` work items serve each job. Each finds the first best offspring of its run. */
__kernel void best_of_runs(__global const cs_mutation *mutation,
                           __global const cs_landscape *landscape, __global const uint *parents,
                           __global const cs_job *jobs, __global cs_winner *winners, uint job_count,
                           uint runs, uint in_full) {
    size_t item = get_global_id(0);
    if (item >= (size_t)job_count * runs)
        return;
    cs_job job = jobs[item / runs];
    uint first = (uint)(item % runs) * job.run, end = min(first + job.run, job.count);
    long slope = cs_slope_over(landscape, job.ones - CS_DART_LIMIT, job.ones + CS_DART_LIMIT);
    bool may_skip = slope != 0 && !in_full && mutation->segments == 1;
    long parent_halves = cs_halves_at(landscape, job.ones);
    cs_winner best = {LONG_MIN, 0, 0};
    reader in;
    in.mutation = mutation;
    in.parent = parents + job.parent_offset;
    in.key = job.key;
    in.wanted = slope > 0;
    if (first < end)
        seek(&in, (job.first_offspring + first) * mutation->segments);
    for (uint i = first; i < end; i++) {
        uint passed = may_skip && i > first
                          ? pass_losers(&in, end - i, (best.halves - parent_halves) / 2)
                          : 0;
        if (passed > 0) {
            i += passed - 1;
            continue;
        }
        long ones = offspring_ones(&in, job.ones, in_full);
        long halves = cs_halves_at(landscape, ones);
        if (halves > best.halves)
            best = (cs_winner){halves, ones, job.first_offspring + i};
    }
    winners[item] = best;
}

__kernel void best_of_jobs(__global const cs_winner *of_runs, __global cs_winner *of_jobs,
                           uint job_count, uint runs) {
    size_t job = get_global_id(0);
    if (job >= job_count)
        return;
    cs_winner best = of_runs[job * runs];
    for (uint run = 1; run < runs; run++)
        if (of_runs[job * runs + run].halves > best.halves)
            best = of_runs[job * runs + run];
    of_jobs[job] = best;
}
