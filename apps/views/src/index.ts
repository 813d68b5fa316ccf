// What the demo and the service's page share. Importing it brings the styles.
import './styles/page.css';
import './styles/controls.css';
import './styles/tables.css';
import './styles/year.css';

export { download } from './download';
export { FilePicker, type Upload } from './file-picker';
export { amount, count, money, percent } from './format';
export { Table } from './table';
export { Year } from './year/year';
