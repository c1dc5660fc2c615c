// Seeded stand-ins for real data that isn't installed, and the tables, of which no package has a large one.

/** Whole numbers below a bound, by xorshift. */
function randomNumbers(seed) {
  let state = seed;
  return (bound) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % bound;
  };
}

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');
const letters = (random, alphabet, length) => times(length, () => alphabet[random(alphabet.length)]);

/** FASTQ with headers like Illumina's. Both mates have the same ids. */
export function syntheticReads(mate = 1) {
  const random = randomNumbers(mate);
  return times(10_000, (index) => {
    const header = `@SYNTH:56:H33MFALXX:4:1101:${1000 + ((index * 37) % 30_000)}:${1000 + index} ${mate}:N:0:ACAACC`;
    return `${header}\n${letters(random, 'ACGT', 150)}\n+\n${letters(random, 'JJJJJJJJFFA<7-', 150)}\n`;
  });
}

/** Unwrapped FASTA with headers like UniProt's. */
export function syntheticProteins() {
  const random = randomNumbers(3);
  return times(10_000, (index) => {
    const header = `>tr|S${index}|S${index}_SYNTH Uncharacterized protein OS=Synthetic construct GN=g${index} PE=4 SV=1`;
    return `${header}\nM${letters(random, 'ACDEFGHIKLMNPQRSTVWY', 30 + random(850))}\n`;
  });
}

/** BED6, sorted, with coordinates of a mammal's size. */
export function syntheticBed() {
  const random = randomNumbers(4);
  return times(22, (chromosome) => {
    let start = 0;
    return times(4000, (index) => {
      start += random(75_000);
      const name = `peak_${chromosome * 4000 + index}`;
      const fields = [
        `chr${chromosome + 1}`,
        start,
        start + 50 + random(2000),
        name,
        random(1001),
        '+-'[random(2)],
      ];
      return `${fields.join('\t')}\n`;
    });
  });
}

/** GFF3 with the genes, transcripts, exons and attributes that Ensembl writes. */
export function syntheticGff3() {
  const random = randomNumbers(5);
  const accession = (kind) => `ENS${kind}${String(random(1e9)).padStart(11, '0')}`;
  return times(1200, (index) => {
    const start = 10_000 + index * 150_000;
    const strand = '+-'[random(2)];
    const row = (type, from, length, phase, attributes) =>
      `${[1 + (index % 22), 'ensembl', type, from, from + length, '.', strand, phase, attributes].join('\t')}\n`;
    const gene = accession('G');
    const description = `family ${index}%2C member 1 [Source:HGNC Symbol%3BAcc:HGNC:${index}]`;
    const named = `Name=GENE${index};biotype=protein_coding`;
    const transcripts = times(1 + random(3), () => {
      const [transcript, protein] = [accession('T'), accession('P')];
      const parent = `Parent=transcript:${transcript}`;
      const exons = times(1 + random(9), (rank) => {
        const [exon, from, length] = [accession('E'), start + 9000 * rank, 50 + random(400)];
        return (
          row(
            'exon',
            from,
            length,
            '.',
            `${parent};Name=${exon};constitutive=0;exon_id=${exon};rank=${rank + 1}`,
          ) + row('CDS', from, length, random(3), `ID=CDS:${protein};${parent};protein_id=${protein}`)
        );
      });
      const attributes = `ID=transcript:${transcript};Parent=gene:${gene};${named};tag=basic,MANE_Select;version=1`;
      return row('mRNA', start, 90_000, '.', attributes) + exons;
    });
    const attributes = `ID=gene:${gene};${named};description=${description};gene_id=${gene};version=1`;
    return `${row('gene', start, 90_000, '.', attributes)}${transcripts}###\n`;
  });
}
