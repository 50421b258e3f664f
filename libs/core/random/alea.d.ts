export default function alea(seed: string): () => number;
