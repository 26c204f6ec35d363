#!/usr/bin/env perl
# One edit to one of CalculiX's files. It fails, and leaves the file alone, unless it hits exactly HITS places.
#
#   edit.pl replace FILE HITS PATTERN TEXT    the matched text becomes TEXT, in which @@ stands for the match
#   edit.pl before  FILE HITS PATTERN TEXT    the statement TEXT goes before the statement that matches
#   edit.pl after   FILE HITS PATTERN TEXT    or after it
#
# PATTERN sees a whole statement with its continuation lines, but no comment. A line break in TEXT continues a
# Fortran statement. A further argument is a pattern that the previous statement must match.
use strict;
use warnings;

my ($mode, $file, $wanted, $pattern, $text, $follows) = @ARGV;
my $is_fortran = $file =~ /\.f$/;
open(my $in, '<', $file) or die "error: CalculiX has no $file to edit\n";

my @statements;
while (my $line = <$in>) {
    if ($is_fortran && @statements && $line =~ /^ {5}[^\s0]/) { $statements[-1] .= $line }
    else { push @statements, $line }
}

$text =~ s/\n\s*/\n     &  /g if $is_fortran;
my ($hits, $previous) = (0, '');
for (@statements) {
    next if $is_fortran && /^(?:[cC*]|\s*!)/;
    my $is_hit = /$pattern/ && (!defined $follows || $previous =~ /$follows/);
    $previous = $_;
    next if !$is_hit;
    my %was = map { $_ => 1 } split /\n/;
    if    ($mode eq 'replace') { $hits += s/$pattern/my $match = $&; $text =~ s{\@\@}{$match}gr/ge }
    elsif ($mode eq 'before')  { $hits++; $_ = "      $text\n$_" }
    elsif ($mode eq 'after')   { $hits++; $_ .= "      $text\n" }
    else                       { die "error: no such edit: $mode\n" }
    # The compiler would drop the rest of the line without a word.
    die "error: the edit of $file at /$pattern/ passes column 72\n"
        if $is_fortran && grep { !$was{$_} && /^.{72,}\S/ } split /\n/;
}
die "error: the edit of $file at /$pattern/ should hit $wanted place(s), but hit $hits\n" if $hits != $wanted;

open(my $out, '>', $file) or die "error: cannot write $file\n";
print {$out} @statements;
close($out) or die "error: cannot write $file\n";
