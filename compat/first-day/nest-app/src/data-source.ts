import { loadConfigOrExit, sectionOf } from 'envclass';
import { DataSource } from 'typeorm';
import { AppConfig } from './config.js';
import { dataSourceOptions } from './database.js';

export default new DataSource(dataSourceOptions(loadConfigOrExit(sectionOf(AppConfig, 'db'))));
