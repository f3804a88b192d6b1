import { constants, deflateSync } from 'node:zlib';
import type { FileSet } from '../../io/file-set';
import { nodeCacheFolder } from '../../io/node-cache-folder';
import { nodeContext, nodeFiles } from '../../io/node-files';
import type { SourceInput } from '../../worker/protocol';
import { PathAllowlist } from './path-allowlist';

/** Two layers of bricks can be under way in one reader. */
const PATCH_BYTES = 192 * 2 ** 20;

/** Packed bricks are runs and noise, in which the search for longer matches finds nothing. */
export const deflate = (bytes: Uint8Array): Uint8Array =>
  deflateSync(bytes, { strategy: constants.Z_RLE, memLevel: 9, chunkSize: 2 ** 20 });

/** The files as the command's own readers see them: no more than the server would send. */
export function filesOnDisk(input: SourceInput): FileSet {
  const paths = 'paths' in input ? input.paths : [];
  const context = nodeContext({
    deflate,
    cacheFolder: async () => nodeCacheFolder(),
    patchBytes: PATCH_BYTES,
  });
  // The server has warned of what it leaves out.
  return new PathAllowlist(paths, { warn() {} }).restrict(nodeFiles(paths, context, { isPinned: true }));
}
