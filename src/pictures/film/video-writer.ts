import {
  canEncodeVideo,
  Mp4OutputFormat,
  Output,
  Quality,
  StreamTarget,
  type VideoCodec,
  VideoSample,
  VideoSampleSource,
  WebMOutputFormat,
} from 'mediabunny';
import { type FilmSettings, frameRateOf } from '../../view/film/film-settings';
import type { Figure } from '../figure';
import type { FilmSink } from './film-sink';

/** From table A-1 of H.264: each level times ten, its macroblocks a frame and a second, and its Mbit/s. */
const LEVELS = [
  [30, 1620, 40_500, 10],
  [31, 3600, 108_000, 14],
  [32, 5120, 216_000, 20],
  [40, 8192, 245_760, 20],
  [41, 8192, 245_760, 50],
  [42, 8704, 522_240, 50],
  [50, 22_080, 589_824, 135],
  [51, 36_864, 983_040, 240],
  [52, 36_864, 2_073_600, 240],
  [60, 139_264, 4_177_920, 240],
  [61, 139_264, 8_355_840, 480],
  [62, 139_264, 16_711_680, 800],
];

/** The lowest level that holds such a video, times ten as in a codec string. Undefined if none does. */
export function h264Level(
  width: number,
  height: number,
  frameRate: number,
  bitrate: number,
): number | undefined {
  const [across, down] = [width, height].map((side) => Math.ceil(side / 16));
  return LEVELS.find(
    ([, perFrame, perSecond, megabits]) =>
      across * down <= perFrame &&
      Math.max(across, down) ** 2 <= 8 * perFrame &&
      across * down * frameRate <= perSecond &&
      bitrate <= 1e6 * megabits,
  )?.[0];
}

/** Players assume this matrix for large pictures whatever the file says. The values stay sRGB, as on screen. */
export const VIDEO_COLORS = {
  primaries: 'bt709',
  transfer: 'iec61966-2-1',
  matrix: 'bt709',
  fullRange: false,
} as const;

const [RED, GREEN, BLUE] = [0.2126, 0.7152, 0.0722];

/** Converts to I420 in `VIDEO_COLORS`. Otherwise each browser picks its own matrix, and may not record which. */
export function rgbaToI420({
  data,
  width,
  height,
}: Pick<ImageData, 'data' | 'width' | 'height'>): Uint8ClampedArray {
  const pixels = width * height;
  const planes = new Uint8ClampedArray(1.5 * pixels);
  for (let y = 0, block = pixels; y < height; y += 2) {
    for (let x = 0; x < width; x += 2, block++) {
      let blueness = 0;
      let redness = 0;
      for (let corner = 0; corner < 4; corner++) {
        const n = (y + (corner >> 1)) * width + x + (corner & 1);
        const luma = RED * data[4 * n] + GREEN * data[4 * n + 1] + BLUE * data[4 * n + 2];
        planes[n] = 16 + (219 / 255) * luma;
        blueness += (data[4 * n + 2] - luma) / 4;
        redness += (data[4 * n] - luma) / 4;
      }
      planes[block] = 128 + (112 / 255 / (1 - BLUE)) * blueness;
      planes[block + pixels / 4] = 128 + (112 / 255 / (1 - RED)) * redness;
    }
  }
  return planes;
}

export interface FilmWriter {
  add(frame: Figure, number: number): Promise<void>;
  finish(): Promise<Blob>;
  discard?(): Promise<void>;
}

/** For encoders without a constant-quality mode. Fine lines and faint gradients need more bits than camera footage. */
const BITS_PER_PIXEL = 0.4;
const [MIN_BITRATE, MAX_BITRATE] = [2e6, 1e8];
/** Within the range of both H.264 and VP9, and near lossless to the eye in either. */
const QUANTIZER = 14;

type Encoding = { codec: VideoCodec; fullCodecString?: string };

/** MP4 always gets H.264, since presentation software may play no other codec. */
function candidatesFor(settings: FilmSettings, bitrate: number): Encoding[] {
  if (settings.format !== 'mp4') return [{ codec: 'vp9' }, { codec: 'vp8' }];
  // mediabunny's own choice of level ignores the frame rate.
  const level = h264Level(settings.width, settings.height, frameRateOf(settings), bitrate);
  // High, or else Constrained Baseline. WebKit's encoder accepts the first, and then stalls.
  const profiles = navigator.vendor.startsWith('Apple') ? ['4240'] : ['6400', '4240'];
  return level
    ? profiles.map((profile) => ({ codec: 'avc', fullCodecString: `avc1.${profile}${level.toString(16)}` }))
    : [];
}

async function firstEncodable(
  candidates: Encoding[],
  video: Parameters<typeof canEncodeVideo>[1],
): Promise<Encoding | undefined> {
  for (const { codec, fullCodecString } of candidates)
    if (await canEncodeVideo(codec, { ...video, fullCodecString })) return { codec, fullCodecString };
  return undefined;
}

function describeMissingCodec(settings: FilmSettings): string {
  const { format, width, height } = settings;
  if (typeof VideoEncoder === 'undefined') {
    const where = isSecureContext ? '' : ' on a page that is not served over https or from this computer';
    return `This browser cannot encode video${where}. Choose PNG frames, and join them with ffmpeg.`;
  }
  const [codec, other] = format === 'mp4' ? ['MP4 (H.264)', 'WebM'] : ['WebM', 'MP4'];
  return `This browser cannot encode ${codec} at ${width}x${height} and ${frameRateOf(settings)} frames a second. Choose ${other}, a smaller size or rate, or PNG frames.`;
}

export async function videoWriter(
  settings: FilmSettings,
  frameCount: number,
  sink: FilmSink,
): Promise<FilmWriter> {
  const { format, width, height } = settings;
  const frameRate = frameRateOf(settings);
  const wanted = Math.round(BITS_PER_PIXEL * width * height * frameRate);
  const bitrate = Math.max(MIN_BITRATE, Math.min(MAX_BITRATE, wanted));
  const quality = new Quality({ quantizer: QUANTIZER, bitrate });
  const encoding = await firstEncodable(candidatesFor(settings, bitrate), {
    width,
    height,
    frameRate,
    quality,
  });
  if (!encoding) throw new Error(describeMissingCodec(settings));

  const target = new StreamTarget(
    new WritableStream({ write: ({ data, position }) => sink.write(data, position) }),
  );
  // Room is left for the index at the front, where players need it to start at once.
  const container = format === 'mp4' ? new Mp4OutputFormat({ fastStart: 'reserve' }) : new WebMOutputFormat();
  const output = new Output({ format: container, target });
  let encoded = 0;
  let added = 0;
  const source = new VideoSampleSource({
    ...encoding,
    quality,
    latencyMode: 'quality',
    onEncodedPacket: () => encoded++,
  });
  output.addVideoTrack(source, { frameRate, maximumPacketCount: frameCount });
  await output.start();

  return {
    async add({ image }) {
      const sample = new VideoSample(rgbaToI420(image), {
        format: 'I420',
        codedWidth: width,
        codedHeight: height,
        colorSpace: VIDEO_COLORS,
        timestamp: added++ / frameRate,
        duration: 1 / frameRate,
      });
      await source.add(sample).finally(() => sample.close());
    },
    async finish() {
      await output.finalize();
      if (encoded < added)
        throw new Error(`The browser's encoder left out ${added - encoded} frames. Choose another format.`);
      return sink.finish(container.mimeType);
    },
    discard: () => output.cancel(),
  };
}
