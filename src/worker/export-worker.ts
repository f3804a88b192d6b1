import { expose } from 'comlink';
import { useBundledFilters } from '../io/hdf5/browser-filters';
import { exportOutput } from './data-exporter';

useBundledFilters();
expose(exportOutput);
