import { UIAbility } from 'arkstage';

export default class Empty extends UIAbility {}
