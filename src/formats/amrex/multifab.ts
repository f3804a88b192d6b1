import { type Box, boxAt, boxCount, boxSize, countedFrom } from '../../amr/box';
import type { Values } from '../../amr/values';
import { averageToCells } from '../../amr/values';
import { AXES, product, vec3 } from '../../amr/vec3';
import { cutShort } from '../../io/byte-source';
import { damaged } from '../../io/data-error';
import { folderOf } from '../../io/paths';
import { storedBox } from '../reader/stored-boxes';
import { type Fab, readFabComponent, readFabLine, storedSize } from './fab';
import { HeaderText } from './header-text';
import { type MultiFabHeader, readExtremes, readMultiFabHeader } from './multifab-header';
import type { PlotFolder } from './plot-folder';

/** Some components on all patches of one level: a header such as Cell_H, and its data files. */
export class MultiFab {
  readonly header: MultiFabHeader;
  /** The paths of the data files inside the folder. */
  readonly parts: string[];
  private parsed?: { extremes: ReturnType<typeof readExtremes> };

  constructor(
    private readonly folder: PlotFolder,
    readonly prefix: string,
    readonly dimensions: number,
  ) {
    this.header = readMultiFabHeader(HeaderText.of(folder.require(`${prefix}_H`)), dimensions);
    this.parts = this.header.fileNames.map((name) => folderOf(prefix) + name);
  }

  read(patch: number, component: number, part: Box = boxAt(this.header.boxes, patch)): Values {
    const { nodal } = this.header;
    const fab = this.fabOf(patch);
    const wanted = storedBox(countedFrom(fab.box.lo, part), [0, 0, 0], nodal);
    return averageToCells(readFabComponent(fab, component, wanted), boxSize(part), nodal);
  }

  /** The minimum and the maximum that the header states. It is read again for them, as they are most of it. */
  extremesOf(patch: number, component: number): number[] | undefined {
    const { folder, prefix, header } = this;
    this.parsed ??= { extremes: readExtremes(HeaderText.of(folder.require(`${prefix}_H`)), header) };
    return this.parsed.extremes?.map((list) => list[patch * header.components + component]);
  }

  /** Throws if one of the first `fileCount` data files is truncated, judging by size alone. Returns the encoding. */
  checkSizes(fileCount: number): Fab['encoding'] | undefined {
    const { boxes, nodal, files, offsets, components } = this.header;
    if (boxCount(boxes) === 0) return undefined;
    const lastPatches = new Map<number, number>();
    for (const [patch, file] of files.entries()) {
      if (file < fileCount && offsets[patch] >= offsets[lastPatches.get(file) ?? patch]) {
        lastPatches.set(file, patch);
      }
    }
    const { encoding } = this.fabOf(0);
    const valueBytes = typeof encoding === 'string' ? 1 : encoding.length;
    for (const [file, patch] of lastPatches) {
      const source = this.folder.require(this.parts[file]);
      // Reading a FAB line from thousands of files would be slow, so all but the first are checked against a lower
      // bound.
      const { start, box } =
        file === 0 ? this.fabOf(patch) : { start: offsets[patch], box: { ...boxAt(boxes, patch), nodal } };
      const end = start + product(storedSize(box)) * components * valueBytes;
      if (end > source.size) throw cutShort(source.name, source.size, end);
    }
    return encoding;
  }

  private fabOf(patch: number): Fab {
    const { boxes, nodal, ghosts, files, offsets, components, byteOrder } = this.header;
    const { lo, hi } = boxAt(boxes, patch);
    const source = this.folder.require(this.parts[files[patch]]);
    if (byteOrder) {
      const grown = { lo: vec3((i) => lo[i] - ghosts[i]), hi: vec3((i) => hi[i] + ghosts[i]), nodal };
      return { source, start: offsets[patch], box: grown, components, encoding: byteOrder };
    }
    const fab = readFabLine(source, offsets[patch], this.dimensions);
    const { box } = fab;
    const holdsPatch = AXES.every(
      (i) => box.lo[i] <= lo[i] && box.hi[i] >= hi[i] && box.nodal[i] === nodal[i],
    );
    if (!holdsPatch || fab.components !== components) {
      throw damaged(
        source.name,
        `The FAB at byte ${offsets[patch]} is not box ${patch} of ${this.prefix}_H.`,
      );
    }
    return fab;
  }
}
