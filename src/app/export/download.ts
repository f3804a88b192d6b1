const LONGEST_NAME = 120;
const DOWNLOAD_MILLISECONDS = 60_000;

/** Hands a file to the browser. The stem may come from a dataset, so only plain characters are kept. */
export function download(blob: Blob, stem: string, extension: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(blob);
  link.download = `${stem.replace(/[^\w.-]+/g, '_').slice(0, LONGEST_NAME)}.${extension}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_MILLISECONDS);
}
