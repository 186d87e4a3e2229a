# Marpa::R2's thin interface: recognise each sentence and build its forest. The job comes as JSON on standard input.
use strict;
use warnings;
use JSON::PP;
use Marpa::R2;
use Time::HiRes qw(clock_gettime CLOCK_PROCESS_CPUTIME_ID);

my $job = decode_json(do { local $/; <STDIN> });
my $grammar = Marpa::R2::Thin::G->new({ if => 1 });
$grammar->symbol_new() for 1 .. $job->{symbols};
$grammar->rule_new($_->[0], $_->[1]) for @{ $job->{rules} };
$grammar->start_symbol_set($job->{start});
$grammar->precompute();
$grammar->throw_set(0);

my $parsed = 0;
my $began = clock_gettime(CLOCK_PROCESS_CPUTIME_ID);
SENTENCE: for my $tokens (@{ $job->{sentences} }) {
    my $recognizer = Marpa::R2::Thin::R->new($grammar);
    $recognizer->ruby_slippers_set(1);
    $recognizer->start_input();
    for my $token (@$tokens) {
        next SENTENCE if $token < 0 or $recognizer->alternative($token, 1, 1);
        $recognizer->earleme_complete();
    }
    $parsed++ if Marpa::R2::Thin::B->new($recognizer, $recognizer->latest_earley_set());
}
print encode_json({ seconds => clock_gettime(CLOCK_PROCESS_CPUTIME_ID) - $began, parsed => $parsed }), "\n";
