//! The numbers that change a mapping, each with what it trades. None can make a bound untrue.
//!
//! `scripts/ablate` switches the special cases among them off in turn. It builds with the feature
//! `ablation`, which reads `HIRSCH_TUNING="name=value name=value"`. Otherwise they are constants.

macro_rules! tuning {
    ($($(#[$doc:meta])* $name:ident: $type:ty = $value:expr,)*) => {
        pub(crate) struct Tuning {
            $($(#[$doc])* pub $name: $type,)*
        }

        const DEFAULT: Tuning = Tuning { $($name: $value,)* };

        #[cfg(feature = "ablation")]
        fn from_environment() -> Tuning {
            let mut tuning = DEFAULT;
            for setting in std::env::var("HIRSCH_TUNING").unwrap_or_default().split_whitespace() {
                match setting.split_once('=') {
                    $(Some((stringify!($name), value)) => {
                        tuning.$name = value.parse().expect(setting);
                    })*
                    _ => panic!("HIRSCH_TUNING has no {setting}"),
                }
            }
            tuning
        }
    };
}

#[cfg(not(feature = "ablation"))]
pub(crate) const TUNING: Tuning = DEFAULT;
#[cfg(feature = "ablation")]
pub(crate) static TUNING: std::sync::LazyLock<Tuning> = std::sync::LazyLock::new(from_environment);

tuning! {
    // The budget. Work is counted in cells that are filled for a score alone.

    /// The work that a read may take for each letter. More proves more reads in repeats.
    budget: u64 = 12_000,
    /// A read of this length gets the least work. A shorter one needs shorter seeds, and so gets more.
    least_budget: usize = 100,
    /// The most budgets that a read gets for listing ties, or before a scan. More take more memory.
    most_budgets: u64 = 64,
    /// The work of looking up a seed, or of checking one of its occurrences.
    lookup_work: u64 = 300,
    /// The work of a cell that is filled for a traceback.
    traceback_work: u64 = 4,
    /// A scan of the whole reference is done unasked if it has no more cells than this.
    cheap_scan: u64 = 1 << 21,

    // Seeds. The first three count from the longest word that still occurs three times by chance.

    /// A seed this much longer hardly ever occurs by chance.
    specific_seed: usize = 7,
    /// Overlapping seeds are this much longer. Shorter ones survive more errors, but have more
    /// chance hits.
    overlapping_seed: usize = 4,
    /// No seed is shorter than this much: about every other one then occurs by chance.
    shortest_seed: usize = 2,
    /// Seeds for chains have at least this many letters, however small the reference.
    shortest_anchor: usize = 12,
    /// The seeds of the first round in a sparse index, where each takes several lookups. Four
    /// settle a read with one error.
    first_seeds: usize = 4,
    /// The most letters in one of those. Longer ones are more often broken.
    longest_first_seed: usize = 36,
    /// The distance between overlapping seeds.
    seed_step: usize = 4,
    /// A seed with no more occurrences is rare, and is used whether or not it is needed.
    rare: usize = 32,
    /// A frequent seed is lengthened until each lookup of it has no more occurrences than this.
    neighbours: u32 = 12,

    // Windows.

    /// The longest read that has windows, which can prove it optimal. Their cells grow with the
    /// square of its length.
    longest_window: usize = 1000,
    /// The diagonals on each side of a window's seeds, for gaps that no proof asks for.
    padding: usize = 14,
    /// Unless a proof needs it, a window with a single seed is not scored if it promises less than
    /// this percentage of the best.
    weak_window: i64 = 45,
    /// Nor is it if the best place leads its bound by this much MAPQ. The bound assumes a single
    /// edit in each seed that the window lacks, so nearly always it would score far less.
    mapq_over_window: f64 = 45.0,
    /// In a repeat, no round is spent on raising the MAPQ beyond this. Nor is a mate that
    /// has it searched for a tandem copy.
    mapq_in_repeat: f64 = 30.0,

    // Chains.

    /// The shortest read that is chained before it has windows, which would scatter a long indel.
    shortest_chained: usize = 400,
    /// A chain of this many seeds is no accident of the read's errors.
    well_seeded: usize = 10,
    /// The shortest stretch outside such chains that gets overlapping seeds.
    unspanned: usize = 100,
    /// Longer matches are cut up, so that anchors which follow each other start near each other.
    longest_anchor: usize = 256,
    /// The most letters of the record from one anchor of a chain to the next.
    longest_link: usize = 20_000,
    /// The most diagonals between them.
    longest_indel: i64 = 5000,
    /// How many preceding anchors are tried as an anchor's predecessor. In a tandem repeat, so are
    /// the latest on as many diagonals around it.
    look_back: usize = 48,
    /// The most turns around a circular record that one chain can make.
    max_turns: usize = 16,
    /// The score of each letter of an anchor, in the points that a link costs.
    letter_points: i64 = 8,
    /// Indels make a noisy read drift. A shift of one diagonal in this many letters is nearly free.
    drift: i64 = 6,
    /// Even so, a link costs a point for each diagonal up to this many, which keeps a chain to one
    /// copy of a tandem repeat.
    small_shift: i64 = 16,
    /// A link costs a point for this many letters, so that of two equal chains the tighter wins.
    letters_per_point: i64 = 32,
    /// A chain with at most this many seeds fewer than a better one is aligned too: errors may
    /// explain the difference. So is one that has this many where no better one is aligned.
    few_seeds: usize = 5,

    // Aligning a chain.

    /// The distance between pins. Closer ones save cells, and each is a chance to miss the optimum.
    pin_spacing: usize = 256,
    /// The square root of the most cells in a table. A longer stretch is followed by extensions.
    largest_table: usize = 3000,
    /// An extension stops once it has gone this many letters of the read past its best end.
    look_ahead: usize = 384,
    /// The columns that a table has to spare at an end, for a deletion.
    margin: usize = 32,
    /// The shortest indel that is gathered into one gap, in a read without errors.
    long_gap: usize = 12,
    /// The same in the noisiest read. It is also the least width of a Z-drop's valley, and the
    /// length of a gap that splits an alignment unless each side pays for it.
    long_gap_in_noise: usize = 40,
    /// Gaps are one cluster as long as they have a gap letter for this many columns between them.
    columns_per_gap_letter: i64 = 4,
    /// A run of this many matches ends a cluster of gaps.
    apart: usize = 200,
    /// A run of this many matches is taken to be on the right diagonal.
    on_diagonal: usize = 10,
    /// How often a cluster of gaps that is not one indel is cut in two and tried again.
    max_cuts: usize = 4,
    /// The edits in 100 columns that tell related from unrelated sequence, in a read without errors
    /// and in the noisiest.
    break_even: usize = 30,
    break_even_in_noise: usize = 44,
    /// The edits beyond that rate which split an alignment. That takes about 90 unrelated bases in
    /// a read without errors, and 750 in the noisiest.
    zdrop: usize = 20,
    zdrop_in_noise: usize = 68,
    /// The percentage of inserted letters that the Z-drop ignores. It is 0 for a read without errors,
    /// and rises in proportion to this at 20% errors, but is capped at 100.
    burst_in_noise: usize = 200,
    /// Unrelated sequences do not share this many letters in a row. It ends a valley, and is the
    /// least that a piece of a split alignment, or an inversion, must be worth.
    related: usize = 25,

    // Selection and MAPQ, fitted to simulated reads. `scripts/accuracy mapq` checks them.

    /// An alignment's complexity is the share of its words of this length that differ. Shorter ones
    /// dismiss more chance matches, and more true ones.
    simple_word: usize = 8,
    /// A supplementary part scores this percentage of what chance gives the read.
    part_over_chance: i64 = 150,
    /// A part repeats a better one that overlaps this percentage of its range on the record.
    repeated_percent: usize = 80,
    /// This many parts that repeat the same longer one are dropped.
    repeated_parts: usize = 3,
    /// The MAPQ that a lead of one mismatch is worth: it makes a place about 200 times likelier.
    per_mismatch: f64 = 23.0,
    /// The MAPQ that a lead of one seed is worth.
    per_seed: f64 = 24.0,
    /// The same in a repeat with copies that were not aligned, where a sequencing error often turns
    /// a seed into that of another copy.
    per_seed_in_repeat: f64 = 14.0,
    /// There the second-best hit stands for many. That takes this much off a MAPQ above `per_seed`.
    repeat_penalty: f64 = 8.0,
    /// If the best place leads by this many mismatches, or by this percentage of its score if that is
    /// more, its MAPQ against the candidates that were not aligned is at least `per_mismatch`. Those
    /// are unlikely to do better, since the likeliest are aligned first.
    wide_lead: i64 = 8,
    /// A read's evidence is weighted by its identity to this power: a half at 84% identity.
    noise_exponent: i32 = 4,

    // Pairs.

    /// The places of a read that are considered for pairing, unless more are to be reported.
    pair_places: usize = 8,
    /// The Phred-scaled cost of an improper pair: about three mismatches.
    improper: f64 = 70.0,
    /// A read of which this share aligns is taken to be from the reference. A proper pair counts in
    /// full if either mate is, and quickly less otherwise.
    whole_read: f64 = 0.9,
    /// The most that a mate adds to a read's MAPQ.
    mapq_from_mate: f64 = 40.0,
}
